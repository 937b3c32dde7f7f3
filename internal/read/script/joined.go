package script

import "strings"

// A joined text has lost each backslash at the end of a line together with that line break, as Mathematica reads it.
type joined struct {
	text       string
	lineStarts []int // of the lines as they were written
	joints     map[int]bool
	// joinsWords tells that a joint has no blank on either side.
	joinsWords bool
}

func joinLines(text string) joined {
	j := joined{lineStarts: []int{0}, joints: map[int]bool{}}
	var whole strings.Builder
	for line := range strings.Lines(text) {
		j.joinsWords = j.joinsWords || j.joints[whole.Len()] && !endsInBlank(whole.String()) && !endsInBlank(line[:1])
		content, isEnded := strings.CutSuffix(line, "\n")
		if backslashes := len(content) - len(strings.TrimRight(content, `\`)); isEnded && backslashes%2 == 1 {
			whole.WriteString(content[:len(content)-1])
			j.joints[whole.Len()] = true
		} else {
			whole.WriteString(line)
		}
		if isEnded {
			j.lineStarts = append(j.lineStarts, whole.Len())
		}
	}
	j.text = whole.String()
	return j
}

func endsInBlank(text string) bool { return text == "" || text[len(text)-1] <= ' ' }

// mayBeOneWord reports whether only a joint and an indentation part two tokens that would otherwise be one.
func (j joined) mayBeOneWord(first, second token) bool {
	return j.joints[first.end] && !second.startsLine &&
		(first.kind == nameToken && second.kind == nameToken || (first.kind == nameToken || first.kind == integerToken) && second.kind == integerToken)
}
