import { readOpenCL } from './opencl';
import type { Shader, ShaderSource } from './shader';

export const readShader = (source: ShaderSource): Shader => readOpenCL(source);
