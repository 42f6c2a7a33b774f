// Names that SMT-LIB or Z3 give a meaning. When no signature reads one, the script is not at fault,
// so an assertion with it must hold back `sat` rather than count as a malformed command.

type Vocabulary = readonly (readonly [subject: string, names: RegExp])[];

const SORTS: Vocabulary = [
  ["arithmetic", /^(?:Int|Real)$/],
  ["arrays", /^Array$/],
  ["bit-vectors", /^BitVec$/],
  ["floating point", /^(?:FloatingPoint|Float(?:16|32|64|128)|RoundingMode)$/],
  ["strings", /^(?:String|RegLan|RegEx|Seq|Unicode)$/],
  ["collections", /^(?:Set|Bag|Relation|Table|Tuple|UnitTuple|List)$/],
  ["finite fields", /^FiniteField$/],
  ["higher-order functions", /^->$/],
];

const SYMBOLS: Vocabulary = [
  ["arithmetic", /^(?:[-+*/]|[<>]=?|div|mod|rem|abs|divisible|to_real|to_int|is_int)$/],
  [
    "nonlinear arithmetic",
    /^(?:\^|\*\*|exp|sqrt|(?:a|arc)?(?:sin|cos|tan)h?|(?:real\.)?pi|iand|int\.pow2|root-obj)$/,
  ],
  ["arrays", /^(?:select|store|const|map|default|as-array|eqrange)$/],
  [
    "bit-vectors",
    /^(?:bv(?:\d+|2nat|2int|not|neg|n?and|n?or|xn?or|comp|add|sub|mul|shl|[al]shr|red\w+|nego|[us](?:div|rem|mod|[lg][te]|add|sub|mul)\w*))$/,
  ],
  [
    "bit-vectors",
    /^(?:concat|extract|repeat|(?:zero|sign)_extend|(?:ext_)?rotate_(?:left|right)|(?:int|nat)2bv|int_to_bv|[us]bv_to_int)$/,
  ],
  [
    "floating point",
    /^(?:fp(?:\..+)?|to_fp(?:_unsigned)?|[-+](?:oo|zero)|NaN|R(?:NE|NA|TP|TN|TZ)|round(?:Nearest|Toward)\w+)$/,
  ],
  ["strings", /^(?:(?:str|re|seq|char)\..+|char|int\.to\.str)$/],
  ["collections", /^(?:(?:set|bag|rel|tuple)\..+|tuple|union|intersection|setminus|complement|subset)$/],
  ["finite fields", /^ff\..+$/],
  ["pseudo-Boolean constraints", /^(?:at-most|at-least|pble|pbge|pbeq)$/],
  ["binders", /^(?:lambda|match|choice|witness)$/],
];

function lookUp(vocabulary: Vocabulary, name: string): string | undefined {
  const entry = vocabulary.find(([, names]) => names.test(name));
  return entry && `${name} (${entry[0]}) is not supported`;
}

/** Why a sort name cannot be read, if it is a well-known one. */
export function whyUnsupportedSort(name: string): string | undefined {
  return lookUp(SORTS, name);
}

/** Why a symbol cannot be read, if it is a well-known one. */
export function whyUnsupportedSymbol(name: string): string | undefined {
  return lookUp(SYMBOLS, name);
}

/**
 * Whether a well-known symbol can be used without indices or a sort annotation. A bare `exp`, or `map` applied
 * to something, is a name that the script forgot to declare.
 */
export function isKnownPlainly(name: string, argumentCount: number): boolean {
  if (argumentCount === 0) return /^(?:R|round|re\.|(?:real\.)?pi$)/.test(name);
  return !/^(?:const|map|divisible|extract|repeat|char|iand|bv\d+|at-\w+|pb\w+|\w+_extend|rotate_\w+)$/.test(
    name,
  );
}

/** Whether a well-known command declares or asserts something, so that skipping it changes the problem. */
export function shapesProblem(command: string): boolean {
  return /^(?:(?:declare|define|assert)-.+|minimize|maximize|include|rule)$/.test(command);
}

/** Whether a well-known command only asks for something. */
export function onlyAsks(command: string): boolean {
  return /^(?:(?:get|check|block)-.+|simplify|apply|help|display|labels|query)$/.test(command);
}
