// The prior of a model without breaks, whose position is the object of its parameters' values.
import { checkPrior, type Random } from 'breakwise';
import type { Definition } from './definition.js';
import { orImpossible } from './likelihood.js';
import {
  drawElement,
  emptyValues,
  getElement,
  setElement,
  type Element,
  type Values,
} from './parameters.js';

export class JointPrior {
  /** The parameters that are numbers, and then the elements of those that are arrays. */
  readonly elements: readonly Element[];

  constructor(
    private readonly definition: Definition,
    elements: Element[],
  ) {
    for (const { label, declared } of elements) {
      const isBare =
        Array.isArray(declared?.support) &&
        declared.support[0] < declared.support[1] &&
        !('logDensity' in declared);
      if (!(definition.logPrior && isBare)) checkPrior(`Parameter "${label}"`, declared);
    }
    const rank = ({ index }: Element): number => (index === undefined ? 0 : 1);
    this.elements = elements.sort((a, b) => rank(a) - rank(b));
  }

  logDensity(values: Values): number {
    const total = this.ownLogDensity(values);
    if (!this.definition.logPrior || total === -Infinity) return total;
    return total + orImpossible(this.definition.logPrior(values));
  }

  /** Without `logPrior`. */
  ownLogDensity(values: Values): number {
    let total = 0;
    for (const element of this.elements) {
      const { declared } = element;
      const value = getElement(values, element);
      if (!(value >= declared.support[0] && value <= declared.support[1])) return -Infinity;
      if ('logDensity' in declared) total += declared.logDensity(value);
    }
    return total;
  }

  /** A draw from each parameter's own prior, which is a draw from the whole without `logPrior`. */
  draw(random: Random): Values {
    return this.build((element) => drawElement(element, random));
  }

  /** The numbers of a position, in the order of `elements`. */
  flatten(values: Values): number[] {
    return this.elements.map((element) => getElement(values, element));
  }

  /** A position from a number for each of `elements`. */
  build(valueOf: (element: Element, i: number) => number): Values {
    const values = emptyValues(this.definition.parameters);
    this.elements.forEach((element, i) => setElement(values, element, valueOf(element, i)));
    return values;
  }
}
