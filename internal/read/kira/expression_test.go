package kira

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/read/momenta"

	"go.yaml.in/yaml/v4"
)

func evaluate(text string) (momenta.Polynomial, error) {
	n := node{&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}, "file"}
	return n.expression(func(name string) (momenta.Polynomial, error) { return momenta.Variable(name), nil })
}

func TestExpressionsKeepTheirValue(t *testing.T) {
	for text, same := range map[string]string{
		"-(k-l)^2": "2*k*l - k*k - l*l", "2^3^2": "512", "k/2/w": "w^-1*k*2^(-1)", "k - -k": "2*k",
	} {
		x, err := evaluate(text)
		y, _ := evaluate(same)
		if err != nil || len(x) == 0 || len(x.Minus(y)) > 0 {
			t.Errorf("%s is not read as %s: %v", text, same, err)
		}
	}
}

func TestMistakesInExpressions(t *testing.T) {
	for text, cause := range map[string]string{
		"2 k": "expected an operator", "(k": "or ')'", "k*": "expected a name", "1/(1/(k+1)+k/(k+1)-1)": "division by zero",
		"k^w": "must be an integer", "k^65": "too large", "k (* l *)": "comment",
	} {
		if _, err := evaluate(text); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, want %s", text, err, cause)
		}
	}
}
