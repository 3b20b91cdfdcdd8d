// GLSL's built-in functions, where OpenCL C has none of that name or means something else by it.

float abs(float x) { return fabs(x); }
int abs(int x) { return x < 0 ? -x : x; }
int sign(int x) { return int(x > 0) - int(x < 0); }
float fract(float x) { return x - floor(x); }
float mod(float x, float y) { return x - y * floor(x / y); }
float round(float x) { return rint(x); }
float roundEven(float x) { return rint(x); }
float inversesqrt(float x) { return rsqrt(x); }
float atan(float y, float x) { return atan2(y, x); }
// GLSL does not say what a negative number gives. C's NaN would leave black holes, and in video
// there are sub-blacks and super-whites.
float sqrt(float x) { return __root(max(x, 0.0)); }
float pow(float x, float y) { return pown(x < 0.0 && y != floor(y) ? 0.0 : x, y); }
float mix(float a, float b, bool isSecond) { return isSecond ? b : a; }
int floatBitsToInt(float x) { return as_int(x); }
uint floatBitsToUint(float x) { return as_uint(x); }
float intBitsToFloat(int x) { return as_float(x); }
float uintBitsToFloat(uint x) { return as_float(x); }
bool not(bool a) { return !a; }

#define COMPARISON(name, op)                                                                      \
  bool name(float a, float b) { return a op b; }                                                  \
  bool name(int a, int b) { return a op b; }                                                      \
  bool name(uint a, uint b) { return a op b; }
COMPARISON(lessThan, <) COMPARISON(lessThanEqual, <=) COMPARISON(equal, ==)
COMPARISON(greaterThan, >) COMPARISON(greaterThanEqual, >=) COMPARISON(notEqual, !=)

#define FOR_SHAPES(T)                                                                             \
  T modf(T x, out T whole) { whole = trunc(x); return x - whole; }                                \
  T faceforward(T n, T i, T reference) { return dot(reference, i) < 0.0 ? n : -n; }               \
  T reflect(T i, T n) { return i - 2.0 * dot(n, i) * n; }                                         \
  T refract(T i, T n, float eta) {                                                                \
    float along = dot(n, i), k = 1.0 - eta * eta * (1.0 - along * along);                         \
    return k < 0.0 ? T(0) : eta * i - (eta * along + sqrt(k)) * n;                                \
  }
FOR_SHAPES(float) FOR_SHAPES(vec2) FOR_SHAPES(vec3) FOR_SHAPES(vec4)

#define EACH_ELEMENT(columns, rows) for (int c = 0; c < columns; c++) for (int r = 0; r < rows; r++)
#define FOR_MATRICES(C, R)                                                                        \
  mat##R##x##C transpose(mat##C##x##R m) { mat##R##x##C t; EACH_ELEMENT(C, R) t[r][c] = m[c][r]; return t; } \
  mat##C##x##R matrixCompMult(mat##C##x##R a, mat##C##x##R b) { EACH_ELEMENT(C, R) a[c][r] *= b[c][r]; return a; } \
  mat##C##x##R outerProduct(vec##R a, vec##C b) { mat##C##x##R m; EACH_ELEMENT(C, R) m[c][r] = a[r] * b[c]; return m; }

// The determinant of what is left without one column and one row, with its sign.
#define FOR_SQUARES(N, Smaller)                                                                   \
  float __cofactor(mat##N m, int column, int row) {                                               \
    Smaller rest;                                                                                 \
    EACH_ELEMENT(N - 1, N - 1) rest[c][r] = m[c + int(c >= column)][r + int(r >= row)];           \
    return (column + row) % 2 == 0 ? determinant(rest) : -determinant(rest);                      \
  }                                                                                               \
  float determinant(mat##N m) {                                                                   \
    float sum = 0.0;                                                                              \
    for (int r = 0; r < N; r++) sum += m[0][r] * __cofactor(m, 0, r);                             \
    return sum;                                                                                   \
  }                                                                                               \
  mat##N inverse(mat##N m) {                                                                      \
    mat##N adjugate;                                                                              \
    EACH_ELEMENT(N, N) adjugate[c][r] = __cofactor(m, r, c);                                      \
    return adjugate / determinant(m);                                                             \
  }
float determinant(mat2 m) { return m[0][0] * m[1][1] - m[0][1] * m[1][0]; }
mat2 inverse(mat2 m) { return mat2(m[1][1], -m[0][1], -m[1][0], m[0][0]) / determinant(m); }
FOR_SQUARES(3, mat2) FOR_SQUARES(4, mat3)

#define FOR_LENGTHS(N)                                                                            \
  bool any(bvec##N a) { return a != bvec##N(false); }                                             \
  bool all(bvec##N a) { return a == bvec##N(true); }                                              \
  FOR_MATRICES(N, 2) FOR_MATRICES(N, 3) FOR_MATRICES(N, 4)
FOR_LENGTHS(2) FOR_LENGTHS(3) FOR_LENGTHS(4)
