import { dependsOn, evaluationOrder, type Graph, type Node } from './graph'

/** ∂node/∂(argument `index`), with the other argument held. */
function partial(graph: Graph, node: Node, index: number): Node {
  const [a, b] = node.args
  const { one, zero } = graph
  const f = graph.apply.bind(graph)
  const number = graph.constant.bind(graph)
  const square = (u: Node): Node => f('multiply', u, u)
  const inverse = (u: Node): Node => f('divide', one, u)
  const bell = (): Node => f('multiply', number(2 / Math.sqrt(Math.PI)), f('exp', f('negate', square(a))))
  const firstIf = (firstWins: Node): Node => (index === 0 ? firstWins : f('subtract', one, firstWins))

  switch (node.op) {
    case 'add':
      return one
    case 'subtract':
      return index === 0 ? one : number(-1)
    case 'negate':
      return number(-1)
    case 'multiply':
    case 'chain':
      return node.args[1 - index]
    case 'divide':
      return index === 0 ? inverse(b) : f('negate', f('divide', node, b))
    case 'power':
      return index === 0 ? f('chain', b, f('power', a, f('subtract', b, one))) : f('chain', node, f('log', a))
    case 'exp':
      return node
    case 'expm1':
      return f('exp', a)
    case 'log':
      return inverse(a)
    case 'log10':
      return f('divide', number(Math.LOG10E), a)
    case 'sqrt':
      return f('divide', number(0.5), node)
    case 'abs':
      return f('sign', a)
    case 'sin':
      return f('cos', a)
    case 'cos':
      return f('negate', f('sin', a))
    case 'tan':
      return f('add', one, square(node))
    case 'asin':
      return inverse(f('sqrt', f('subtract', one, square(a))))
    case 'acos':
      return f('negate', inverse(f('sqrt', f('subtract', one, square(a)))))
    case 'atan':
      return inverse(f('add', one, square(a)))
    case 'atan2':
      return f('divide', index === 0 ? b : f('negate', a), f('add', square(a), square(b)))
    case 'sinh':
      return f('cosh', a)
    case 'cosh':
      return f('sinh', a)
    case 'tanh':
      return inverse(square(f('cosh', a)))
    case 'erf':
      return bell()
    case 'erfc':
      return f('negate', bell())
    case 'gamma':
      return f('multiply', node, f('digamma', a))
    case 'lgamma':
      return f('digamma', a)
    case 'digamma':
      return f('trigamma', a)
    case 'sinc':
      return f('sincSlope', a)
    case 'sincSlope':
      return f('sincCurvature', a)
    case 'min':
      return firstIf(f('step', f('subtract', b, a)))
    case 'max':
      return firstIf(f('step', f('subtract', a, b)))
    case 'step':
    case 'sign':
    case 'constant':
    case 'symbol':
      return zero
    case 'trigamma':
    case 'sincCurvature':
      throw new Error('Derivatives beyond the second are not defined.')
  }
}

/** The exact derivative by a variable or parameter, as further nodes of the same graph. */
export function differentiate(graph: Graph, root: Node, symbol: string): Node {
  const slopes = new Map<Node, Node>()
  for (const node of evaluationOrder([root])) {
    if (!node.symbols.has(symbol)) continue
    let slope = node.op === 'symbol' ? graph.one : graph.zero
    node.args.forEach((arg, index) => {
      const inner = slopes.get(arg)
      if (inner) slope = graph.apply('add', slope, graph.apply('chain', partial(graph, node, index), inner))
    })
    slopes.set(node, slope)
  }
  return slopes.get(root) ?? graph.zero
}

/** Whether the node is c₀ + Σ cⱼ·symbolⱼ with no cⱼ depending on these symbols. */
export function isLinearIn(node: Node, symbols: readonly string[]): boolean {
  if (node.op === 'symbol' || !dependsOn(node, symbols)) return true
  const dependent = node.args.filter((arg) => dependsOn(arg, symbols))
  const keepsLinearity =
    ['add', 'subtract', 'negate'].includes(node.op) ||
    (node.op === 'multiply' && dependent.length === 1) ||
    (node.op === 'divide' && !dependsOn(node.args[1], symbols))
  return keepsLinearity && dependent.every((arg) => isLinearIn(arg, symbols))
}
