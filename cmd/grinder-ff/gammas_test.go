package main

import (
	"strings"
	"testing"

	"github.com/grinder-ff/grinder-ff/internal/tools/clitest"
)

// inOneLine runs a command whose words have no spaces.
func inOneLine(t *testing.T, command string) string {
	t.Helper()
	return strings.Join(strings.Fields(clitest.Output(t, "", strings.Fields(command)...)), " ")
}

func TestProductsBeyondTheBasis(t *testing.T) {
	// The heavy sunset with n light lines is Γ(2n + 1 − nd)·Γ(d/2 − 1)ⁿ.
	const (
		fiveLoopSunset = "G(1,1)*G(1,eps)*G(1,2*eps-1)*G(1,3*eps-2)*I(1,4*eps-3)"
		itsValue       = "Gamma(11-5*d)/Gamma(3-d)^5*M1^5"
	)
	for command, want := range map[string]string{
		"reduce x=G(1,1)^4":                                          "x = + (1)*P1^4",
		"reduce x=M3a*M2a-I(1,1)^5":                                  "x = 0",
		"reduce x=M3e*P2b*P2a-M3c*G(1,1)^4":                          "x = 0",
		"reduce x=G(1,1)^3*I(1,1,1,1,eps)":                           "x = + (1)*M3f*P1^2",
		"reduce --dimension D x=I(1,7-3*D/2)":                        "x = + ((D - 3)/(4*(4*D - 15)))*Gamma(-1 + D/2)^-1*Gamma(-7 + 2*D)*Gamma(17 - 4*D)*Gamma(5 - D)^-1*Gamma(7 - 3*D/2)^-1*M1",
		"reduce x=I(0,1+3*eps)":                                      "x = 0",
		"expand --order -3 x=G(1,1)^4":                               "x = + (1)*eps^-4 + (8)*eps^-3 + O(eps^-2)",
		"expand I(1,1+3*eps)":                                        "I(1,7-3*d/2) = + (-1/8)*eps^-1 + (-1) + O(eps^1)",
		"expand --scale --order -1 I(1,3*eps+1)":                     "I(1,7-3*d/2) = + (-1/8)*(-2*w)^(-8*eps + 2)*eps^-1 + O(eps^0)",
		"expand x=G(1,1,1,1,1)^2":                                    "x = + (36*zeta(3)^2) + O(eps^1)",
		"expand --order 3 x=" + fiveLoopSunset + "-" + itsValue:      "x = + O(eps^4)",
		"expand --order 3 x=M401^2-Gamma(9-4*d)^2/Gamma(3-d)^8*M1^8": "x = + O(eps^4)",
		// At d = 3, G(1,1) is π^(3/2).
		"eval --d 3 --digits 8 x=G(1,1)^4": "x = 961.38919",
		// Γ(1/5)·Γ(2/5)/Γ(29/20)
		"eval --d 3.7 --digits 8 x=I(1,1+3*eps)": "x = 11.497875",
	} {
		expectEqual(t, inOneLine(t, command), want)
	}
}

func TestMastersThatAreProductsOfGammas(t *testing.T) {
	const (
		sunset   = " --loop-momenta k1,k2,k3,k4 --set p.p=-1 x=den(-k1.k1)*den(-k2.k2)*den(-k3.k3)*den(-k4.k4)*den(-(p-k1-k2-k3-k4).(p-k1-k2-k3-k4))"
		bubble   = " --loop-momenta k x=den(k.k)*den((k+p).(k+p))"
		noEnergy = " --loop-momenta k x=den(2-k.k)*den(-2*k.v)"
	)
	for command, want := range map[string]string{
		"--loop-momenta k tad=den(1-k.k)^2":                         "tad = + (1)*eps^-1 + O(eps^1)",
		"--loop-momenta k --set p.p=1 os=den(-k.k-2*k.p)*den(-k.k)": "os = + (1)*eps^-1 + (2) + O(eps^1)",
		// Γ(4ε − 3)·Γ(1 − ε)⁵/Γ(5 − 5ε)
		sunset: "x = + (-1/576)*eps^-1 + (-71/2304) + O(eps^1)",
		"--expand-logs --loop-momenta k x=(m^2)^eps*den(m^2-k.k)":                           "x = + (-1)*m^2*eps^-1 + (-1)*m^2 + O(eps^1)",
		"--expand-logs --loop-momenta k x=(a^2-b^2)*den(k.k-a^2)*den(k.k-b^2)-den(k.k-a^2)": "x = + (-b^2)*eps^-1 + (-b^2) + (b^2)*log(b^2) + O(eps^1)",
		"--expand-logs --set p.p=4" + bubble:                                                "x = + (1)*eps^-1 + (2) + (1)*I*pi + (-2)*log(2) + O(eps^1)",
		"--expand-logs --set p.p=s" + bubble:                                                "x = + (1)*eps^-1 + (2) + (-1)*log(-s) + O(eps^1)",
		"--expand-logs --set p.p=s --positive s" + bubble:                                   "x = + (1)*eps^-1 + (2) + (1)*I*pi + (-1)*log(s) + O(eps^1)",
		"--expand-logs --set p.p=2*m^2+2*n^2" + bubble:                                      "x = + (1)*eps^-1 + (2) + (1)*I*pi + (-1)*log(2) + (-1)*log(m^2 + n^2) + O(eps^1)",
		"--set p.p=-s-t" + bubble:                                                           "x = + (1)*eps^-1 + (2) + (-1)*log(s + t) + O(eps^1)",
		"--expand-logs" + noEnergy:                                                          "x = + (1)*pi*sqrt(2) + O(eps^1)",
		"--plain-symbols --digits 6" + noEnergy:                                             "x = + (4.44288) + O(eps^1)",
		"--expand-logs --loop-momenta k,l x=den(2-k.k)*den(-2*k.v)*den(8-l.l)*den(-2*l.v)":  "x = + (4*pi^2) + O(eps^1)",
		// With its scale restored, the mass is −4ω, and this integral has no dimension. It is 2·arccos(1/4)/√15.
		"--merge-powers --scale --digits 5 --loop-momenta k x=den(1-2*k.v)*den(4-k.k)^2": "x = + (0.68067)*(-2*w)^(-2*eps) + O(eps^1)",
	} {
		expectEqual(t, inOneLine(t, "expand "+command), want)
	}
}

func TestPowersAreMergedOrExpanded(t *testing.T) {
	const (
		twoEnergies = " --loop-momenta k x=den(1-2*k.v)*den(3-2*k.v)*den(-k.k)"
		bubble      = " --loop-momenta k --set p.p=-Q2 a=den(k.k)*den((k+p).(k+p))"
	)
	for command, want := range map[string]string{
		"--expand-logs" + twoEnergies:            "x = + (1/2)*eps^-1 + (1) + (-3/2)*log(3) + O(eps^1)",
		"--expand-logs --digits 5" + twoEnergies: "x = + (0.50000)*eps^-1 + (-0.64792) + O(eps^1)",
		"--merge-powers" + bubble:                "a = + (1)*(Q2)^(-eps)*eps^-1 + (2)*(Q2)^(-eps) + O(eps^1)",
		"--expand-logs" + bubble:                 "a = + (1)*eps^-1 + (2) + (-1)*log(Q2) + O(eps^1)",
		"--order -1" + bubble:                    "a = + (1)*Q2^-2*(Q2)^(-eps + 2)*eps^-1 + O(eps^0)",
		"--expand-logs --loop-momenta k x=den(-2*a-2*k.v)*den(-2*b-2*k.v)*den(-k.k)": "x = + (1/2)*eps^-1 + (1) + (-a/(a - b))*log(-a) + (b/(a - b))*log(-b) + (-1)*log(2) + O(eps^1)",
		// Near d = 3 the tadpole is Γ(−1/2)·m·(m²)^(−ε).
		"--expand-logs --around 3 --order 1 --loop-momenta k x=den(2-k.k)-den(8-k.k)/2": "# Series with d = 3 - 2*eps. x = + (-4)*2^(1/2)*log(2)*sqrt(pi)*eps + O(eps^2)",
		"--expand-logs --order 3 x=(6^eps-2^eps*3^eps+log(6)-log(2)-log(3))*M1":         "x = + O(eps^4)",
		"--expand-logs --scale x=(4*w^2)^eps*I(1,1)":                                    "x = + (-2)*w^2*eps^-1 + (-4)*w^2 + O(eps^1)",
		"--expand-logs --scale --digits 4 x=I(1,1)":                                     "x = + (-2.000)*w^2*eps^-1 + (4.000)*log(-w)*w^2 + (-1.227)*w^2 + O(eps^1)",
		"--expand-logs x=log(s)*(-s)^eps*G(1,1)":                                        "x = + (1)*log(s)*eps^-1 + (1)*log(-s)*log(s) + (2)*log(s) + O(eps^1)",
		"--expand-logs x=(-mu^2/p^2)^eps*G(1,1)":                                        "x = + (1)*eps^-1 + (2) + (-1)*log(-p^2) + (2)*log(mu) + O(eps^1)",
		"--expand-logs x=((2*a+4*b)^eps-(4*b+2*a)^eps+(s*t)^eps)*G(1,1)":                "x = + (1)*eps^-1 + (2) + (1)*log(s*t) + O(eps^1)",
	} {
		expectEqual(t, inOneLine(t, "expand "+command), want)
	}
}

func TestTheRunSaysWhichLogarithmItTakesToBeReal(t *testing.T) {
	for input, want := range map[string]string{
		"x = (-s)^eps*G(1,1)":   "grinder-ff: the argument of log(-s), as of every logarithm, is taken to be positive; where it is negative, it has -i0\n",
		"x = (-6*w)^eps*I(1,1)": "",
	} {
		expectEqual(t, clitest.Run(t, "", "expand", "--expand-logs", input).Stderr, want)
	}
}
