package output

var textFormat = Format{name: "text", extension: ".txt", appendResult: appendTextResult}

// appendTextResult appends "name =" and then a line for each term, or "name = 0".
func appendTextResult(dst []byte, result Result) []byte {
	dst = append(append(dst, result.Name.String()...), " ="...)
	dst = appendIf(dst, len(result.Terms) == 0, " 0")
	for _, term := range result.Terms {
		dst = appendFunction(append(dst, "\n  + ("...), term.Coefficient)
		dst = append(dst, ")*"...)
		if len(term.Factor.Symbols) > 0 {
			dst = append(append(dst, term.Factor.Symbols.String()...), '*')
		}
		dst = append(dst, term.Master.String()...)
	}
	return append(dst, '\n')
}
