// How the host compiles and runs templates. Sources and the texts of a run are UTF-16.
import { Column } from '../columns/column';
import { Vector } from '../text/vector';
import { Compiler } from './compiler';
import { gather } from './gather';
import { Machine, Pause } from './machine';
import { Parser } from './parser';

const output = new Vector<i32>();

function give(numbers: i32[]): Vector<i32> {
  output.resize(0);
  output.append(numbers.dataStart, numbers.length);
  return output;
}

/** The marks. They hold until the next call. */
export function templateParse(source: usize, size: usize): Vector<i32> {
  const parser = new Parser(String.UTF16.decodeUnsafe(source, size));
  parser.parse();
  return give(parser.marks);
}

/** The bytecode, given a binding for each mark. It holds until the next call. */
export function templateCompile(source: usize, size: usize, bindings: usize): Vector<i32> {
  const compiler = new Compiler(bindings);
  compiler.sequence(new Parser(String.UTF16.decodeUnsafe(source, size)).parse());
  return give(compiler.code);
}

export function templateListData(list: Vector<i32>): usize {
  return list.data;
}

export function templateListLength(list: Vector<i32>): i32 {
  return list.length;
}

export function templateStart(code: usize, codeLength: i32, rows: i32): usize {
  const machine = new Machine(rows);
  machine.code.append(code, codeLength);
  return __pin(changetype<usize>(machine));
}

export function templateRun(machine: Machine): Pause {
  return machine.run();
}

export function templateEnd(machine: Machine): void {
  machine.free();
  __unpin(changetype<usize>(machine));
}

export function templateRequest(machine: Machine): Vector<i32> {
  return machine.request;
}

export function templateAnswers(machine: Machine): Vector<i32> {
  return machine.answers;
}

export function templateAlbums(machine: Machine): Vector<i32> {
  return machine.albums;
}

export function templateTable(machine: Machine): Vector<i32> {
  return machine.pool.table;
}

export function templateUnits(machine: Machine): usize {
  return machine.pool.units;
}

export function templateReserve(machine: Machine, length: i32, reason: i32): i32 {
  return machine.pool.reserve(length, reason);
}

export function templateGather(
  machine: Machine,
  column: Column,
  places: usize,
  rows: usize,
  count: i32,
  forPath: bool,
): void {
  gather(machine, column, places, rows, count, forPath);
}
