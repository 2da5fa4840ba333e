// The prior of a model without breaks, whose position is the object of its parameters' values.
import { checkPrior, InputError, lineScale, type Prior, type Random } from 'breakwise';
import type { Constraint } from 'breakwise/samplers';
import { describeValues, parameterNames, type Values } from './parameters.js';

export type Declared = Prior | Constraint;
export type Declarations = Readonly<Record<string, Declared | readonly Declared[]>>;

/** One number of a position: a parameter, or an element of one. */
interface Element {
  name: string;
  index?: number;
  label: string;
  declared: Declared;
}

export class JointPrior {
  /** The parameters that are numbers, and then the elements of those that are arrays. */
  readonly elements: readonly Element[];

  constructor(
    private readonly parameters: Declarations,
    private readonly logPrior?: (values: Values) => number,
  ) {
    const elements = parameterNames(parameters).flatMap((name): Element[] => {
      const given = parameters[name];
      if (!isList(given)) return [{ name, label: name, declared: given }];
      return given.map((declared, index) => ({
        name,
        index,
        label: `${name}[${index + 1}]`,
        declared,
      }));
    });
    for (const { label, declared } of elements) {
      if (!(logPrior && isBareConstraint(declared))) checkPrior(`Parameter "${label}"`, declared);
    }
    const rank = ({ index }: Element): number => (index === undefined ? 0 : 1);
    this.elements = elements.sort((a, b) => rank(a) - rank(b));
  }

  logDensity(values: Values): number {
    let total = 0;
    for (const { name, index, declared } of this.elements) {
      const field = values[name];
      const value = typeof field === 'number' ? field : field[index ?? 0];
      if (!(value >= declared.support[0] && value <= declared.support[1])) return -Infinity;
      if ('logDensity' in declared) total += declared.logDensity(value);
    }
    if (!this.logPrior || total === -Infinity) return total;
    const joint = this.logPrior(values);
    if (joint < Infinity) return total + joint;
    throw new InputError(
      `logPrior is ${joint} with ${describeValues(values)}. It must be a number, or -Infinity.`,
    );
  }

  /** A draw from each parameter's own prior, which is a draw from the whole without `logPrior`. */
  draw(random: Random): Values {
    return this.build(({ declared }) => {
      if ('sample' in declared) return declared.sample(random);
      return lineScale(declared.support).fromLine(random.normal());
    });
  }

  /** The numbers of a position, in the order of `elements`. */
  flatten(values: Values): number[] {
    return this.elements.map(({ name, index }) => {
      const field = values[name];
      return typeof field === 'number' ? field : field[index ?? 0];
    });
  }

  /** A position from a number for each of `elements`. */
  build(valueOf: (element: Element, i: number) => number): Values {
    const values: Values = {};
    for (const [name, given] of Object.entries(this.parameters)) {
      values[name] = isList(given) ? new Float64Array(given.length) : NaN;
    }
    this.elements.forEach((element, i) => {
      const field = values[element.name];
      if (typeof field === 'number') values[element.name] = valueOf(element, i);
      else field[element.index ?? 0] = valueOf(element, i);
    });
    return values;
  }
}

function isList(given: Declared | readonly Declared[]): given is readonly Declared[] {
  return Array.isArray(given);
}

function isBareConstraint(declared: Declared | undefined): boolean {
  return (
    Array.isArray(declared?.support) &&
    declared.support[0] < declared.support[1] &&
    !('logDensity' in declared)
  );
}
