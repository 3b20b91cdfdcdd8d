// What a user's function takes and returns.
typedef struct {
  float r, g, b, a;
  int x, y;
} Pixel;
