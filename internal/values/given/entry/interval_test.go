package entry

import (
	"math/big"
	"testing"
)

func TestDecimalKeepsOnlyCertainDigits(t *testing.T) {
	for _, c := range []struct {
		middle, radius string
		most           int
		want           string
	}{
		{"1.2345", "0.00005", 10, "1.2345"},
		{"1.2345", "0.00005", 3, "1.23"},
		{"1.2345", "0.00005", 4, "1.23"}, // 1.234 and 1.235 are both possible.
		{"1.2345", "0.00006", 10, "1.23"},
		{"1", "0.0005", 10, "1.000"},
		{"-0.99996", "0", 4, "-1.000"},
		{"0.125", "0", 2, "0.12"},
		{"123456", "30", 6, "1.23e+05"},
		{"0.0000314", "0.00000001", 6, "3.14e-05"},
		{"1e-12", "3e-9", 6, "0.0e-7"},
		{"0.01", "0.03", 6, "0.0"},
		{"0.3", "0.4", 6, ""},
		{"0", "0", 6, "0"},
	} {
		middle, _ := new(big.Rat).SetString(c.middle)
		radius, _ := new(big.Rat).SetString(c.radius)
		if got, _ := (Interval{middle, radius}).Decimal(c.most); got != c.want {
			t.Errorf("%s ± %s to %d digits is %q, want %q", c.middle, c.radius, c.most, got, c.want)
		}
	}
}
