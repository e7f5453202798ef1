import js from "@eslint/js";
import globals from "globals";

// The page's scripts are joined into one module. Each names what it takes from the others in a
// "global" comment, and what it gives them in an "exported" comment.
export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["scripts/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["report/**"],
    languageOptions: { sourceType: "script", ecmaVersion: 2022, globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text.",
        })),
      ],
    },
  },
];
