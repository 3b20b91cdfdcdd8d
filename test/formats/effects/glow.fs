/*{
  "DESCRIPTION": "A blur in two small passes, of which one holds values above 1, laid over the picture",
  "ISFVSN": "2",
  "INPUTS": [
    { "NAME": "inputImage", "TYPE": "image" },
    { "NAME": "amount", "LABEL": "Amount", "TYPE": "float", "DEFAULT": 0.4, "MIN": 0, "MAX": 2 },
    { "NAME": "tint", "TYPE": "color", "DEFAULT": [1, 0.8, 0.6, 1] },
    { "NAME": "shift", "TYPE": "point2D", "DEFAULT": [2, 1] },
    { "NAME": "mode", "TYPE": "long", "VALUES": [0, 5], "LABELS": ["Add", "Alone"], "DEFAULT": 0 },
    { "NAME": "pulses", "TYPE": "bool", "DEFAULT": 1 },
    { "NAME": "flash", "TYPE": "event" }
  ],
  "PASSES": [
    { "TARGET": "across", "WIDTH": "floor($WIDTH / 2.0)", "FLOAT": true },
    { "TARGET": "down", "WIDTH": "$WIDTH / 2", "HEIGHT": "$HEIGHT / 3" },
    {}
  ]
}*/

void main() {
  vec2 uv = isf_FragNormCoord, pixel = 1.0 / RENDERSIZE;
  if (PASSINDEX == 0) {
    gl_FragColor = vec4(0.0);
    for (int n = -1; n <= 1; n++) gl_FragColor += IMG_NORM_PIXEL(inputImage, uv + vec2(n, 0) * pixel);
  } else if (PASSINDEX == 1) {
    gl_FragColor = 0.25 * (IMG_NORM_PIXEL(across, uv - pixel) + IMG_THIS_NORM_PIXEL(across));
  } else {
    vec4 glow = IMG_PIXEL(down, uv * IMG_SIZE(down) + shift) * tint;
    glow *= pulses ? amount * cos(TIME + float(FRAMEINDEX)) : amount;
    gl_FragColor = vec4((mode == 0 ? IMG_THIS_PIXEL(inputImage) + glow : glow).rgb, 1.0);
    if (flash) gl_FragColor.g = 1.0;
  }
}
