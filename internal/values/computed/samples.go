package computed

import (
	"encoding/json"
	"math/big"

	"github.com/grinder-ff/grinder-ff/internal/values/transport"
)

// samples are the outcome of a batch.
type samples struct {
	// IsSpecial tells that some dimension is a special one. There are no values then.
	IsSpecial bool
	IsReal    bool
	// Values has those of the integrals, for each dimension.
	Values [][]transport.Value
}

func (s samples) hasSize(dimensions, integrals int) bool {
	for _, row := range s.Values {
		if len(row) != integrals {
			return false
		}
	}
	return s.IsSpecial || len(s.Values) == dimensions
}

// storedSamples has each real and imaginary part exactly, as in "0x.c8p+3".
type storedSamples struct {
	IsSpecial bool          `json:"special,omitempty"`
	IsReal    bool          `json:"real"`
	Values    [][][2]string `json:"values"`
}

func (s samples) encode() []byte {
	stored := storedSamples{IsSpecial: s.IsSpecial, IsReal: s.IsReal}
	for _, row := range s.Values {
		var texts [][2]string
		for _, value := range row {
			texts = append(texts, [2]string{value.Re.Text('p', 0), value.Im.Text('p', 0)})
		}
		stored.Values = append(stored.Values, texts)
	}
	content, _ := json.Marshal(stored) // Strings and truth values cannot fail.
	return content
}

func decode(content []byte) (s samples, ok bool) {
	var stored storedSamples
	if json.Unmarshal(content, &stored) != nil {
		return s, false
	}
	ok = true
	parse := func(text string) *big.Float {
		x, _, err := big.ParseFloat(text, 0, uint(4*len(text)), big.ToNearestEven)
		ok = ok && err == nil && !x.IsInf()
		return x
	}
	s = samples{IsSpecial: stored.IsSpecial, IsReal: stored.IsReal}
	for _, texts := range stored.Values {
		var row []transport.Value
		for _, text := range texts {
			row = append(row, transport.Value{Re: parse(text[0]), Im: parse(text[1])})
		}
		s.Values = append(s.Values, row)
	}
	return s, ok
}
