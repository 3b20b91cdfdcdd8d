// A real GL with no display, as the reference for shaders. It obeys the words on standard input:
//   program VERTEX FRAGMENT              builds these files, whose attribute `corner` is -1 or 1
//   picture NAME WIDTH HEIGHT BITS FILE  RGBA of 8 bits or floats, bottom row first; "-" is zeros
//   upload NAME                          sends its pixels again
//   value NAME COUNT NUMBER...           sets a uniform, if the program uses it
//   draw NAME                            replaces a picture with what the program makes of them all
//   read NAME FILE                       reads it back; "-" keeps it in memory
//   clock                                prints the processor time so far, in ms
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { WORD = 1024, MOST_PICTURES = 24 };

typedef struct {
  char name[WORD];
  int width, height, bits;
  size_t bytes;
  void* pixels;
  GLuint texture, spare;
} Picture;

static Picture pictures[MOST_PICTURES];
static int pictureCount;
static GLuint program;

static void check(int isTrue, const char* problem) {
  if (isTrue) return;
  fprintf(stderr, "%s\n", problem);
  exit(1);
}

static const char* word(void) {
  static char text[WORD];
  return scanf("%1023s", text) == 1 ? text : "";
}

static void openGl(void) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  check(eglInitialize(display, NULL, NULL), "no surfaceless EGL");
  // The desktop's compatibility profile takes every version of GLSL, and those of ES too.
  eglBindAPI(EGL_OPENGL_API);
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, NULL);
  check(context && eglMakeCurrent(display, NULL, NULL, context), "no GL context");
  check(strstr((const char*)glGetString(GL_RENDERER), "llvmpipe") != NULL, "no llvmpipe");
  static const float corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, corners);
  glEnableVertexAttribArray(0);
  GLuint framebuffer;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
}

static void attach(GLenum kind) {
  static char text[1 << 20];
  FILE* file = fopen(word(), "rb");
  check(file != NULL, "no such shader");
  const GLint length = (GLint)fread(text, 1, sizeof text, file);
  fclose(file);
  const GLuint shader = glCreateShader(kind);
  glShaderSource(shader, 1, &(const char*){text}, &length);
  glCompileShader(shader);
  GLint isBuilt;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &isBuilt);
  glGetShaderInfoLog(shader, sizeof text, NULL, text);
  check(isBuilt, text);
  glAttachShader(program, shader);
}

static void build(void) {
  program = glCreateProgram();
  attach(GL_VERTEX_SHADER);
  attach(GL_FRAGMENT_SHADER);
  glBindAttribLocation(program, 0, "corner");
  glLinkProgram(program);
  GLint isLinked;
  char log[WORD];
  glGetProgramiv(program, GL_LINK_STATUS, &isLinked);
  glGetProgramInfoLog(program, sizeof log, NULL, log);
  check(isLinked, log);
  glUseProgram(program);
}

static Picture* named(void) {
  const char* name = word();
  int at = 0;
  while (at < pictureCount && strcmp(pictures[at].name, name)) at++;
  check(at < pictureCount, "no such picture");
  glActiveTexture(GL_TEXTURE0 + at);
  return &pictures[at];
}

static GLenum typeOf(const Picture* picture) {
  return picture->bits == 8 ? GL_UNSIGNED_BYTE : GL_FLOAT;
}

static GLuint newTexture(const Picture* picture) {
  GLuint texture;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, picture->bits == 8 ? GL_RGBA8 : GL_RGBA32F, picture->width,
               picture->height, 0, GL_RGBA, typeOf(picture), picture->pixels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return texture;
}

static void addPicture(void) {
  check(pictureCount < MOST_PICTURES, "too many pictures");
  glActiveTexture(GL_TEXTURE0 + pictureCount);
  Picture* picture = &pictures[pictureCount++];
  strcpy(picture->name, word());
  picture->width = atoi(word());
  picture->height = atoi(word());
  picture->bits = atoi(word());
  picture->bytes = (size_t)picture->width * picture->height * picture->bits / 2;
  picture->pixels = calloc(picture->bytes, 1);
  const char* path = word();
  if (strcmp(path, "-")) {
    FILE* file = fopen(path, "rb");
    check(file && fread(picture->pixels, picture->bytes, 1, file), "too few pixels");
    fclose(file);
  }
  picture->spare = newTexture(picture);
  picture->texture = newTexture(picture);
}

static void upload(void) {
  const Picture* picture = named();
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, picture->width, picture->height, GL_RGBA, typeOf(picture),
                  picture->pixels);
}

static void setValue(void) {
  const char* name = word();
  const GLint location = glGetUniformLocation(program, name);
  GLuint index;
  glGetUniformIndices(program, 1, &name, &index);
  const int count = atoi(word());
  check(count >= 1 && count <= 4, "a value has 1 to 4 numbers");
  GLfloat floats[4];
  GLint integers[4], type;
  for (int at = 0; at < count; at++) integers[at] = (GLint)(floats[at] = strtof(word(), NULL));
  if (location < 0) return;
  glGetActiveUniformsiv(program, 1, &index, GL_UNIFORM_TYPE, &type);
  const PFNGLUNIFORM1FVPROC setFloats[] = {glUniform1fv, glUniform2fv, glUniform3fv, glUniform4fv};
  const PFNGLUNIFORM1IVPROC setInts[] = {glUniform1iv, glUniform2iv, glUniform3iv, glUniform4iv};
  if (type == GL_INT || (type >= GL_INT_VEC2 && type <= GL_INT_VEC4))
    setInts[count - 1](location, 1, integers);
  else
    setFloats[count - 1](location, 1, floats);
}

static void aimAt(GLuint texture) {
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
}

static void draw(void) {
  for (int at = 0; at < pictureCount; at++)
    glUniform1i(glGetUniformLocation(program, pictures[at].name), at);
  Picture* picture = named();
  const GLuint made = picture->spare;
  aimAt(made);
  glViewport(0, 0, picture->width, picture->height);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  picture->spare = picture->texture;
  glBindTexture(GL_TEXTURE_2D, picture->texture = made);
}

static void readBack(void) {
  const Picture* picture = named();
  aimAt(picture->texture);
  glReadPixels(0, 0, picture->width, picture->height, GL_RGBA, typeOf(picture), picture->pixels);
  const char* path = word();
  if (!strcmp(path, "-")) return;
  FILE* file = fopen(path, "wb");
  check(file && fwrite(picture->pixels, picture->bytes, 1, file) && !fclose(file), "cannot write");
}

int main(void) {
  openGl();
  for (const char* command; *(command = word());) {
    if (!strcmp(command, "program"))
      build();
    else if (!strcmp(command, "picture"))
      addPicture();
    else if (!strcmp(command, "upload"))
      upload();
    else if (!strcmp(command, "value"))
      setValue();
    else if (!strcmp(command, "draw"))
      draw();
    else if (!strcmp(command, "read"))
      readBack();
    else if (!strcmp(command, "clock"))
      printf("%f\n", 1000.0 * clock() / CLOCKS_PER_SEC);
    else
      check(0, "no such command");
    check(glGetError() == GL_NO_ERROR, "the GL refused a command");
  }
}
