/** The build turns each kernel file into a module of its text. */
declare module '*.cl' {
  const text: string;
  export default text;
}

declare module '*.glsl' {
  const text: string;
  export default text;
}
