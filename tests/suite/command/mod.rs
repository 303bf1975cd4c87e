//! The command, as scripts see it.

mod apply;
mod compile;
mod generate;
mod info;
mod large_input;
mod mishaps;
mod spellings;
mod streams;

const TEA: &str = "S -> Drink | S 'and' Drink\nDrink -> 'tea' | 'café'";
const BRACKETS: &str = "S -> '(' S ')' | 'x'";

fn nested(depth: usize) -> String {
    format!("{}x{}", "( ".repeat(depth), " )".repeat(depth))
}
