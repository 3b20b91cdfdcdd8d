export const MEASURE_USAGE = `Usage: nodencl measure CLIP [options]

Reports a clip's levels, how much of it is outside the legal range, its MaxCLL and MaxFALL, and any
black bars. - is standard input.

  --json                      Print JSON
  --histogram                 Add to it the count of each code
  --waveform                  Add to it the counts by column and level
  --vectorscope               Add to it the counts by Cb and Cr

It also takes --device, and the input options of nodencl video, such as --start and --end.`;
