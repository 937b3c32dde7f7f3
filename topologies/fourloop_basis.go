package topologies

import "github.com/grinder-ff/grinder-ff/internal/rules"

// fourLoopMasters is the four-loop basis, with a digit for the index of each line. Results are written in these
// names, so no row may ever change. Basisgen confirms that the integrals are independent, and span all others.
var fourLoopMasters = []struct{ name, family, indices string }{
	// 5 lines
	{"M401", "H4b1", "10000101110"},
	// 6 lines
	{"M402", "H4b1", "11001101010"},
	{"M403", "H4b1", "10001111010"},
	{"M404", "H4b1", "10001110110"},
	{"M405", "H4b1", "11010101001"},
	{"M406", "H4b1", "11000101101"},
	{"M407", "H4b1", "11001001011"},
	// 7 lines
	{"M408", "H4b1", "11101100110"},
	{"M409", "H4b1", "01101110110"},
	{"M410", "H4c1", "11110110010"},
	{"M411", "H4c1", "11110010011"},
	{"M412", "H4c3", "11100101011"},
	{"M413", "H4b1", "11100101110"},
	{"M414", "H4b1", "11001101110"},
	{"M415", "H4b1", "11110001011"},
	{"M416", "H4b1", "11011001011"},
	{"M417", "H4b2", "11001101110"},
	{"M418", "H4c4", "11110011100"},
	{"M419", "H4c4", "11111000110"},
	{"M420", "H4c4", "11110010110"},
	{"M421", "H4c6", "11100101011"},
	{"M422", "H4c7", "11100101011"},
	{"M423", "H4b1", "10011011011"},
	// 8 lines
	{"M424", "H4d1", "11111111000"},
	{"M425", "H4b2", "11101110110"},
	{"M426", "H4c1", "11111100011"},
	{"M427", "H4d6", "11111110001"},
	{"M428", "H4d11", "11111100011"},
	{"M429", "H4b1", "11110101101"},
	{"M430", "H4c1", "11110011101"},
	{"M431", "H4c1", "11110101011"},
	{"M432", "H4c1", "11110011011"},
	{"M433", "H4c2", "11100110111"},
	{"M434", "H4c3", "11111001011"},
	{"M435", "H4c3", "21111001011"},
	{"M436", "H4c4", "11111011010"},
	{"M437", "H4d9", "11111100110"},
	{"M438", "H4b1", "11001111011"},
	{"M439", "H4b1", "11100101111"},
	{"M440", "H4c4", "11110010111"},
	// 9 lines
	{"M441", "H4c1", "11110111110"},
	{"M442", "H4c2", "11111010111"},
	{"M443", "H4c4", "11111100111"},
	{"M444", "H4d1", "11111011110"},
	{"M445", "H4b3", "01101111111"},
	{"M446", "H4c1", "11110111011"},
	{"M447", "H4c4", "11111010111"},
	{"M448", "H4d1", "11111001111"},
	{"M449", "H4d6", "11111011011"},
	{"M450", "H4d9", "11111101011"},
	// 10 lines
	{"M451", "H4b3", "11111101111"},
	// 11 lines
	{"M452", "H4c3", "11111111111"},
	{"M453", "H4c6", "11111111111"},
	{"M454", "H4c7", "11111111111"},
}

func fourLoopBasis(ruleSet *rules.RuleSet) []rules.BasisIntegral {
	var list []rules.BasisIntegral
	for _, m := range fourLoopMasters {
		var indices []int
		for _, digit := range m.indices {
			indices = append(indices, int(digit-'0'))
		}
		integral, err := ruleSet.NewIntegral(m.family, indices)
		if err != nil {
			panic("topologies: " + m.name + ": " + err.Error())
		}
		list = append(list, ruleSet.NewBasisIntegral(m.name, integral))
	}
	return list
}

// FourLoopBasis lists the basis of the [FourLoopFamilies]. Each definition is an integral of one of them.
func FourLoopBasis() []BasisIntegral { return publicBasis(ruleSet().FourLoopBasis()) }
