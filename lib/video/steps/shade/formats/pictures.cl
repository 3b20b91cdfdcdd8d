// How a user's function reads pictures.

float4 __readPixel(int picture, int x, int y), __readBetween(int picture, float x, float y);

// What a value would be, if another pixel were being made.
float __elsewhere(float value, int x, int y);

// The pixel that is being made, and the size of its frame.
const Pixel __pixel;
const Picture __frame;
const bool __isSignal;

Pixel __pixelOf(float4 c, int x, int y) { return (Pixel){c.x, c.y, c.z, c.w, x, y}; }

Pixel pixelAt(Picture picture, int x, int y) {
  return __pixelOf(__readPixel(picture.__index, x, y), x, y);
}

Pixel sampleAt(Picture picture, float x, float y) {
  return __pixelOf(__readBetween(picture.__index, x, y), (int)rint(x), (int)rint(y));
}
