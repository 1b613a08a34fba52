// ESLint runs from the repository's root, so that it reaches grammar.js too.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import ts from "typescript-eslint";

const treeSitterGlobals = [
  "alias", "blank", "choice", "field", "grammar", "optional", "prec", "repeat", "repeat1", "seq", "token",
];

export default defineConfig(
  globalIgnores(["**/out/", "**/node_modules/"]),
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [ts.configs.strictTypeChecked, ts.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: ["describe", "it"] }] },
      ],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["**/grammar.js"],
    languageOptions: {
      sourceType: "commonjs",
      globals: Object.fromEntries(treeSitterGlobals.map((name) => [name, "readonly"])),
    },
    rules: {
      "no-unused-vars": ["error", { argsIgnorePattern: "^(_|\\$)$" }],
      "no-control-regex": "off", // [^\x00-\x7F] is how a grammar says "not ASCII".
    },
  },
);
