import * as z from "zod";

export const schemas = { text: z.string().toUpperCase() };
export const Tree: z.ZodType<object> = z.object({ name: schemas.text, children: z.lazy(() => z.array(Tree)) });
