* Reads the reduced amplitude, and collects the coefficient of each basis integral.
#-
Off statistics;
#include reduced.h

Symbol x;
CFunction rat;
PolyRatFun rat;
id num(x?) = rat(x, 1);
id den(x?) = rat(1, x);
Print +s;
.end
