package output

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/arith/dim"
	"github.com/grinder-ff/grinder-ff/internal/tools/castest"
)

func TestLatexCompilesAndStaysOnThePage(t *testing.T) {
	pdflatex := castest.Find(t, "pdflatex")
	document := `\documentclass{article}\usepackage{amsmath}\begin{document}` + "\n"
	for _, s := range append(samples(t), longSample(1, 2, 100), longSample(150, 150, 1), openSample(dim.Eps, 1)) {
		if len(s.results) > 0 {
			document += s.written(t, "latex")
		}
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "a.tex"), []byte(document+`\end{document}`), 0o600); err != nil {
		t.Fatal(err)
	}
	log := castest.Run(t, folder, "", pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "a.tex")
	if overfull := regexp.MustCompile(`Overfull.*`).FindAllString(log, 5); overfull != nil {
		t.Errorf("text runs off the page: %q", overfull)
	}
}

func TestAWideFractionKeepsItsMeaningInLatex(t *testing.T) {
	digits := strings.Repeat("1234567890", 9)
	got := fitLatex(latexDisplay.open + `a ={} &` + "\n" + `\frac{` + digits + `\,d - 1}{2\,d}\,x \\ &` + "\n" + ` + \frac{1}{d}` + latexDisplay.close)
	breaks := strings.NewReplacer(`\discretionary{\hbox{$\backslash$}}{}{}`, "", "%\n", "", `\*`, "")
	for _, want := range []string{"a =$", "(" + digits + `\,d - 1)\,(2\,d)^{-1}\,x$`, `+ \frac{1}{d}$`} {
		if !strings.Contains(breaks.Replace(got), want) {
			t.Errorf("%s is not in\n%s", want, got)
		}
	}
}
