package recursion_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/grinder-ff/grinder-ff/recursion"
)

func ExampleInput_Equations() {
	in, err := recursion.NewInput(recursion.Settings{LoopMomenta: []string{"k"}, Set: []string{"p.p=s"}})
	if err != nil {
		log.Fatal(err)
	}
	if err := in.Read("bubble", strings.NewReader("den(k.k)*den((k+p).(k+p))")); err != nil {
		log.Fatal(err)
	}
	system, err := in.Equations(context.Background(), recursion.Operators{By: []string{"s"}}, recursion.Eps, recursion.Options{})
	if err != nil {
		log.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(system.String()), "\n")
	fmt.Println(lines[len(lines)-1])
	// Output: diffs(1,1) = -eps/s
}
