export const YES = /^(?:yes|y|true|t|x|1[.,]0+|ja|wahr|oui|vrai|s[iíì]|sim|tak|verdadero|✓|✔)$/i;
export const NO = /^(?:no|n|false|f|-?|0[.,]0+|nein|falsch|non|faux|n[aã]o|nee|nej|nei|nie|falso)$/i;
