export const PREVIEW_USAGE = `Usage: nodencl preview [CLIP] [options]

Shows an effect in a browser, with scopes and a control for each parameter, and builds it again
whenever one of its files is saved. With no clip it shows a test picture. Ctrl-C stops it.

  --no-open                   Only print the address
  --port <N>                  The port on 127.0.0.1 (default: any that is free)
  --json                      Print the address as JSON

It also takes the input and effect options of nodencl video, such as --shade, --lut and --tone-map,
and its --format, --colour, --range, --dither and --device.`;
