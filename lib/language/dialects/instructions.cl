// The functions that stay as they are: a device has them as instructions, or its driver does well.

float sqrt(float), floor(float), ceil(float), trunc(float), rint(float), fma(float, float, float);
float erf(float), erfc(float), tgamma(float), lgamma(float), logb(float);
float remainder(float, float), nextafter(float, float);
int clz(int), popcount(int);
uint clz(uint), popcount(uint);

// What the front end knows of a value.
bool __builtin_constant_p(float), __isSame(float, float), __isSame(int, int);

#define INFINITY (1 / 0.0f)
#define NAN (0 / 0.0f)
