* Builds an amplitude and prints it. grinder-ff reads the log as it is.
Symbols d, CF, xi;
CFunctions J, I, rat;
PolyRatFun rat;

Local dia1 = CF^2*(rat(d - 3, 1)*J(1,1,1,1,1) + xi*rat(1, d - 3)*I(2,1)*I(1,1));

Bracket CF, xi;
Print;
.end
