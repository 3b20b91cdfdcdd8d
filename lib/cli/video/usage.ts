export const VIDEO_USAGE = `Usage: nodencl video INPUT OUTPUT [options]

Converts a clip, or runs effects on it. It reads and writes y4m and raw frames itself, and all else
through FFmpeg. - is standard input or output. An image as OUTPUT gets one frame. A name such as
shot.%04d.dpx is a sequence of images.

Input (raw frames need a size, and a format unless the name ends in one, as in clip.v210):
  --input-size <WxH>          --input-format <name>       --input-colour <colour>
  --input-range <range>       --rate <50|29.97|n/d>       --field-order <tff|bff|progressive>
  --start <time>              Seconds or [h:]m:s. The frames before it are left out, on all tracks
  --end <time>                So are those from this time on
  --force                     Go on with input that is damaged, or looks like something else

Effects, which apply in this order:
  --deinterlace[=field|frame] A frame for each field (the default), or for each frame
  --crop <WxH+X+Y>            Keep that rectangle. With auto, find and cut off black bars
  --size <WxH>                Scale. With Wx or xH, the other follows
  --blur <sigma>              A Gaussian, in pixels
  --tone-map[=<colour>]       HDR to SDR, by default to --colour or bt709
  --peak <cd/m2>              The input's peak, for --tone-map (default: the file's, or 1000).
                              With measure, find it in the frames
  --lut <file.cube>           Look up the signal in a table
  --lut-colour <colour>       The colour that the table makes (default: the one that it takes)
  --shade <file>              Run a function such as: Pixel f(Pixel p, float gain) { ... }
                              or a gl-transition, an ISF or Shadertoy shader, or a DCTL
  --shade-in <light|signal>   What its pixels hold (default: light, but signal for GLSL and DCTL)
  --set <name=value>          Give one of its parameters, as in gain=1.5 or tint=1,0.9,0.8
  --picture <name=file>       Give it an image or a clip to read, as in to=b.mp4
  --overlay <file>            Lay an image or a clip on top
  --overlay-at <X,Y>          Its top left corner (default 0,0)
  --overlay-opacity <0..1>

Output (by default it follows the input):
  --format <name>             Such as v210, yuv422p10le or yuv420p
  --colour <colour>           Such as bt709, bt2100-pq or bt2100-hlg; or primaries,transfer,matrix
  --range <limited|full>
  --dither                    Add a fine pattern, against banding
  --output-rate <rate>        Drop or repeat frames to reach that rate
  --frame <N>                 The frame for an image, counting from 0
  --first-number <N>          The number of a sequence's first image (default: the input's, or 1)
  --container <y4m|raw>       For - and for names that do not say
  --encoder-options <text>    FFmpeg's, as in "-c:v libx265 -crf 20"
  --overwrite                 Replace OUTPUT, once the new one is whole

  --device <name>             gpu, cpu, part of a name, or PLATFORM:DEVICE. Repeat it to use several
  --json                      Print JSON
  --                          What follows is names, even with a leading dash`;
