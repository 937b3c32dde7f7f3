package rules

// PrepareRecurrences prepares every image of a strategy's recurrences, and counts them.
func (in *Interpreter) PrepareRecurrences(f *Family, s *Strategy) int {
	v := in.variant(in.numbering.origin(variantID{family: f, halves: f.Anchor(s).Halves}))
	count := 0
	for i := range v.candidates {
		if c := &v.candidates[i]; c.rule.Solve != "" {
			in.prepare(v, c)
			count++
		}
	}
	return count
}
