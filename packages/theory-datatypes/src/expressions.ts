import {
  Bool,
  type BoolExpression,
  coreOperators,
  Expression,
  type Sort,
  SortError,
} from "@modulo-smt/terms";
import { type Constructor, type Datatype, datatypeOf } from "./datatype.js";
import { constructorNamed } from "./define.js";
import type {
  DatatypeInput,
  DatatypeValue,
  FieldDeclaration,
  FieldExpression,
  FieldName,
  GroupShape,
  MatchCases,
  RecordInput,
  RecordShape,
  RecordValue,
} from "./shapes.js";

type Plain = Readonly<Record<string, unknown>>;

/** An expression of an enumeration. Its value is one of the names, which also stand in for it. */
export type EnumerationExpression<Name extends string = string> = Expression<Name, Name>;

/** An expression of a record sort. */
export class RecordExpression<Shape extends RecordShape = RecordShape> extends Expression<
  RecordValue<Shape>,
  RecordInput<Shape>
> {
  /** One field. */
  get<Field extends keyof Shape & string>(field: Field): FieldExpression<never, Shape[Field]> {
    return selectField(this, field) as FieldExpression<never, Shape[Field]>;
  }

  /** The record that has these fields and is otherwise like this one. */
  with(changes: Partial<RecordInput<Shape>>): RecordExpression<Shape> {
    const [variant] = (datatypeOf(this.sort) as Datatype).constructors;
    return fromPlain(variant.datatype, { ...fieldsOf(this, variant), ...changes }) as this;
  }
}

/** An expression of the datatype `Name` of a group. */
export class DatatypeExpression<
  Group extends GroupShape = GroupShape,
  Name extends keyof Group = keyof Group,
> extends Expression<DatatypeValue<Group, Name>, DatatypeInput<Group, Name>> {
  /** This constructor built it. */
  is(kind: keyof Group[Name] & string): BoolExpression {
    return Bool.apply(constructorNamed(datatypeOf(this.sort) as Datatype, kind).tester, [this]);
  }

  /** One field. If its constructor has no such field, the result is unspecified: the solver may choose it. */
  get<Field extends FieldName<Group[Name]>>(
    field: Field,
  ): FieldExpression<Group, FieldDeclaration<Group[Name], Field>> {
    return selectField(this, field) as FieldExpression<Group, FieldDeclaration<Group[Name], Field>>;
  }

  /** The result of the case for its constructor. One case must give an expression, to tell the sort. */
  match<Cases extends MatchCases<Group, Name, unknown>>(
    cases: Cases & MatchCases<Group, Name, unknown>,
  ): Extract<ReturnType<Cases[keyof Group[Name]]>, Expression> {
    const { constructors } = datatypeOf(this.sort) as Datatype;
    const results = constructors.map((variant) => {
      const handle = Object.hasOwn(cases, variant.name) ? (cases as Plain)[variant.name] : undefined;
      if (typeof handle !== "function") throw new SortError(`match has no case for ${variant.name}`);
      return handle(fieldsOf(this, variant)) as unknown;
    });
    const sort = results.find(isExpression)?.sort;
    if (sort === undefined) throw new SortError("match needs an expression in one case, such as Int.from(1)");
    return choose(this, constructors, results, sort) as never;
  }
}

function isExpression(operand: unknown): operand is Expression {
  return operand instanceof Expression;
}

function fieldsOf(subject: Expression, { fields }: Constructor): Plain {
  return Object.fromEntries(
    fields.map(({ name, sort, selector }) => [name, sort.apply(selector, [subject])]),
  );
}

/** The result that goes with the subject's constructor, or else the last. */
function choose(
  subject: Expression,
  variants: readonly Constructor[],
  results: readonly unknown[],
  sort: Sort,
): Expression {
  return results
    .map((result) => sort.from(result))
    .reduceRight((otherwise, result, index) =>
      sort.apply(coreOperators.ite, [Bool.apply(variants[index].tester, [subject]), result, otherwise]),
    );
}

function selectField(subject: Expression, name: string): Expression {
  const { constructors } = datatypeOf(subject.sort) as Datatype;
  const variants = constructors.filter(({ fields }) => fields.some((field) => field.name === name));
  if (variants.length === 0) throw new SortError(`${subject.sort} has no field ${name}`);
  const results = variants.map((variant) => fieldsOf(subject, variant)[name] as Expression);
  return choose(subject, variants, results, results[0].sort);
}

function isPlain(input: unknown): input is Plain {
  return typeof input === "object" && input !== null && !isExpression(input);
}

/** Turns a plain object, nested to any depth, into an expression. Anything else gives `undefined`. */
export function fromPlain(root: Datatype, rootInput: unknown): Expression | undefined {
  if (!isPlain(rootInput)) return undefined;
  const built = new Map<Plain, Expression>();
  const builtAs = (sort: Sort, input: Plain): Expression | undefined =>
    built.get(input)?.sort.is(sort) ? built.get(input) : undefined;
  const entered = new Set<Plain>();
  const pending: { datatype: Datatype; input: Plain; args: Expression[] }[] = [
    { datatype: root, input: rootInput, args: [] },
  ];
  while (pending.length > 0) {
    const { datatype, input, args } = pending[pending.length - 1];
    const variant =
      datatype.style === "record" ? datatype.constructors[0] : constructorNamed(datatype, input.kind);
    entered.add(input);
    if (args.length === variant.fields.length) {
      refuseOtherFields(variant, input);
      built.set(input, datatype.sort.apply(variant.operator, args));
      entered.delete(input);
      pending.pop();
      continue;
    }
    const { name, sort } = variant.fields[args.length];
    const operand = input[name];
    if (operand === undefined) throw new SortError(`${variant.name} needs the field ${name}`);
    const inner = datatypeOf(sort);
    if (inner === undefined || inner.style === "enumeration" || !isPlain(operand))
      args.push(sort.from(operand));
    else if (builtAs(sort, operand) !== undefined) args.push(builtAs(sort, operand) as Expression);
    else if (entered.has(operand)) throw new SortError(`A value of sort ${sort} cannot contain itself`);
    else pending.push({ datatype: inner, input: operand, args: [] });
  }
  return built.get(rootInput);
}

function refuseOtherFields({ datatype, name, fields }: Constructor, input: Plain): void {
  for (const key of Object.keys(input)) {
    const isKnown =
      (key === "kind" && datatype.style === "union") || fields.some((field) => field.name === key);
    if (!isKnown) throw new SortError(`${name} has no field ${key}`);
  }
}
