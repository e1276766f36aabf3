/** The compiled kernel. `npm run build` and the tests write the module beside this file. */
export const KERNEL_BASE64: string;
