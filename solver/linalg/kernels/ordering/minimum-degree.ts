// Approximate minimum degree (Amestoy, Davis and Duff, 1996), in stages: every variable of one stage is ordered before
// any of the next, while degrees count them all (Liu, 1989).
import { Ints } from "../arrays";
import { Graph } from "../graph";
import { poll } from "../host";
import {
  addressOf,
  advanceStamp,
  at,
  compactLists,
  dequeue,
  enqueue,
  newQuotient,
  Quotient,
  Vertex,
  vertexOf,
} from "./quotient";

const WORK_BETWEEN_POLLS = 1 << 20;

/** Fills `order` from its start, leaving out the vertices of negative stage. */
export function minimumDegree(graph: Graph, stage: Ints, stages: i32, order: Ints): void {
  const quotient = newQuotient(graph, stage, order);
  for (let k = 0; k < stages; k++) orderStage(quotient, k);
}

function orderStage(quotient: Quotient, stage: i32): void {
  quotient.stage = stage;
  let goal = quotient.ordered;
  for (let v = 0; v < quotient.size; v++) {
    const vertex = vertexOf(quotient, v);
    if (vertex.weight === 0 || vertex.stage !== stage) continue;
    enqueue(quotient, vertex);
    goal += vertex.weight;
  }
  let work = 0;
  while (quotient.ordered < goal) {
    work += eliminateLeast(quotient);
    if (work < WORK_BETWEEN_POLLS) continue;
    work = 0;
    poll();
  }
}

/** Returns a measure of the work done. */
export function eliminateLeast(quotient: Quotient): i32 {
  let degree = quotient.leastDegree;
  while (quotient.byDegree[degree] === 0) degree++;
  quotient.leastDegree = degree;
  const pivot = at(quotient.byDegree[degree]);
  dequeue(quotient, pivot);
  emit(quotient, pivot, pivot.weight);
  formElement(quotient, pivot);
  measureElements(quotient, pivot);
  const work = updateVariables(quotient, pivot);
  quotient.largestElement = max(quotient.largestElement, pivot.degree);
  advanceStamp(quotient, quotient.largestElement + 1);
  findSupervariables(quotient, pivot);
  requeue(quotient, pivot);
  return work + 16;
}

function emit(quotient: Quotient, vertex: Vertex, weight: i32): void {
  const order = quotient.order.from(quotient.ordered);
  for (let k = 0, member = vertex; k < weight; k++, member = at(member.member)) order[k] = member.id;
  quotient.ordered += weight;
  quotient.remaining -= weight;
  vertex.weight = 0;
}

/** Makes the pivot the element of all its neighbours, absorbing the elements that it lay in. */
function formElement(quotient: Quotient, pivot: Vertex): void {
  const elements = pivot.elements;
  if (elements > 0 && quotient.used + quotient.remaining > quotient.capacity) compactLists(quotient);
  const own = pivot.list;
  const members = elements > 0 ? quotient.lists.from(quotient.used) : own;
  const stage = quotient.stage;
  let count = 0;
  let degree = 0;
  for (let e = 0; e <= elements; e++) {
    let list = own.from(elements);
    let length = pivot.length - elements;
    if (e < elements) {
      const element = at(own[e]);
      list = element.list;
      length = element.length;
      absorb(element);
    }
    for (let p = 0; p < length; p++) {
      const variable = at(list[p]);
      const weight = variable.weight;
      if (weight <= 0) continue;
      degree += weight;
      variable.weight = -weight;
      members[count++] = addressOf(variable);
      if (variable.stage === stage) dequeue(quotient, variable);
    }
  }
  if (elements > 0) quotient.used += count;
  pivot.list = members;
  pivot.length = count;
  pivot.degree = degree;
}

function absorb(vertex: Vertex): void {
  vertex.mark = 0;
  vertex.length = 0;
}

/** Leaves in mark - stamp, for each element that meets the pivot's, the weight of its variables outside that. */
function measureElements(quotient: Quotient, pivot: Vertex): void {
  const stamp = quotient.stamp;
  const members = pivot.list;
  for (let k = 0, count = pivot.length; k < count; k++) {
    const variable = at(members[k]);
    const list = variable.list;
    const negatedWeight = variable.weight;
    for (let p = 0, end = variable.elements; p < end; p++) {
      const element = at(list[p]);
      const mark = element.mark;
      element.mark = select(select(mark, element.degree + stamp, mark >= stamp) + negatedWeight, 0, mark !== 0);
    }
  }
}

/** Prunes the list of each variable in the pivot's element, bounds its degree outside that, and files it by hash. */
function updateVariables(quotient: Quotient, pivot: Vertex): i32 {
  const stamp = quotient.stamp;
  const members = pivot.list;
  let work = 0;
  for (let k = 0, count = pivot.length; k < count; k++) {
    const variable = at(members[k]);
    const list = variable.list;
    const elements = variable.elements;
    const length = variable.length;
    let kept = 0;
    let degree = 0;
    let hash = 0;
    for (let p = 0; p < elements; p++) {
      const element = at(list[p]);
      const outside = element.mark - stamp;
      if (outside > 0) {
        degree = min(degree + outside, 1 << 30);
        hash += addressOf(element);
        list[kept++] = addressOf(element);
      } else absorb(element);
    }
    const keptElements = kept;
    for (let p = elements; p < length; p++) {
      const neighbour = list[p];
      const weight = max(at(neighbour).weight, 0);
      degree += weight;
      hash += select(neighbour, 0, weight > 0);
      list[kept] = neighbour;
      kept += i32(weight > 0);
    }
    work += length;
    if (kept === 0 && variable.stage === quotient.stage) {
      // With no neighbour outside the element, it can follow the pivot at no cost.
      pivot.degree += variable.weight;
      emit(quotient, variable, -variable.weight);
      variable.length = 0;
      continue;
    }
    // There is room, since the list has lost either the pivot or an element that the pivot absorbed.
    list[kept] = list[keptElements];
    list[keptElements] = list[0];
    list[0] = addressOf(pivot);
    variable.elements = keptElements + 1;
    variable.length = kept + 1;
    variable.degree = min(variable.degree, degree);
    variable.hash = hash;
    const bucket = bucketOf(quotient, hash);
    variable.next = quotient.byHash[bucket];
    quotient.byHash[bucket] = addressOf(variable);
  }
  return work;
}

function bucketOf(quotient: Quotient, hash: i32): i32 {
  return ((hash * 0x2c1b3c6d) >>> 12) & quotient.hashMask;
}

/** Merges the variables of the pivot's element that have come to have the same neighbours. */
function findSupervariables(quotient: Quotient, pivot: Vertex): void {
  const members = pivot.list;
  for (let k = 0, count = pivot.length; k < count; k++) {
    const member = at(members[k]);
    if (member.weight === 0) continue;
    const bucket = bucketOf(quotient, member.hash);
    let first = quotient.byHash[bucket];
    quotient.byHash[bucket] = 0;
    for (; first && at(first).next; first = at(first).next) mergeIndistinguishable(quotient, at(first));
  }
}

function mergeIndistinguishable(quotient: Quotient, variable: Vertex): void {
  const length = variable.length;
  const stamp = quotient.stamp;
  let marked = false;
  for (let before = variable; before.next; ) {
    const other = at(before.next);
    let same = other.hash === variable.hash && other.length === length && other.stage === variable.stage;
    if (same && !marked) {
      for (let p = 1; p < length; p++) at(variable.list[p]).mark = stamp;
      marked = true;
    }
    for (let p = 1; same && p < length; p++) same = at(other.list[p]).mark === stamp;
    if (!same) {
      before = other;
      continue;
    }
    before.next = other.next;
    variable.weight += other.weight;
    other.weight = 0;
    other.length = 0;
    const ring = variable.member;
    variable.member = other.member;
    other.member = ring;
  }
  if (marked) advanceStamp(quotient, 1);
}

function requeue(quotient: Quotient, pivot: Vertex): void {
  const members = pivot.list;
  let kept = 0;
  for (let k = 0, count = pivot.length; k < count; k++) {
    const variable = at(members[k]);
    const weight = -variable.weight;
    if (weight === 0) continue;
    variable.weight = weight;
    variable.degree = min(variable.degree + pivot.degree, quotient.remaining) - weight;
    if (variable.stage === quotient.stage) enqueue(quotient, variable);
    members[kept++] = addressOf(variable);
  }
  pivot.length = kept;
}
