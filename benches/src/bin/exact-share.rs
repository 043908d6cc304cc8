//! Prints the share of seeded random modules whose generating length comes out exact, with every
//! certificate checked.
#![forbid(unsafe_code)]

use clap::Parser;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};
use stmod_benches::stable_inputs::{cofibre, ghosts};
use stmod_ghost::{Effort, GhostClass, Sampling, verify};
use stmod_modules::Module;

const GROUPS: [(&str, u64); 9] = [
    ("C2xC2", 2),
    ("C4xC2", 2),
    ("D8", 2),
    ("C3xC3", 3),
    ("C4xC4", 2),
    ("D16", 2),
    ("SD16", 2),
    ("A4", 4),
    ("S4", 2),
];

/// Groups of higher rank or order, which get a fifth as many modules.
const HARDER_GROUPS: [(&str, u64); 17] = [
    ("C2^3", 2),
    ("C2^4", 2),
    ("C3^3", 3),
    ("C4xC2xC2", 2),
    ("D8xC2", 2),
    ("SmallGroup(16,3)", 2),
    ("SmallGroup(27,3)", 3),
    ("SmallGroup(32,6)", 2),
    ("SmallGroup(32,27)", 2),
    ("SmallGroup(32,49)", 2),
    ("C5xC5", 5),
    ("C8xC4", 2),
    ("SD32", 2),
    ("A4xC2", 2),
    ("SmallGroup(48,50)", 4),
    ("SmallGroup(64,32)", 2),
    ("SmallGroup(81,9)", 3),
];

/// Stands for the length of a module outside Thick⟨k⟩.
const INFINITE: usize = usize::MAX;

const MAX_DIMENSION: usize = 30;

#[derive(Parser)]
struct Options {
    /// Modules for each of the easier groups.
    #[arg(long, default_value_t = 100)]
    count: u64,
    /// The time limit for one module.
    #[arg(long, default_value_t = 5)]
    seconds: u64,
    /// Only this group.
    #[arg(long)]
    group: Option<String>,
}

/// For an even `seed` a quotient of up to three projectives, otherwise a cofibre of 2 to 5 steps.
fn module(ghosts: &GhostClass, seed: u64) -> anyhow::Result<Module> {
    let rng = &mut stmod_modules::rng(seed);
    loop {
        let rep = match seed % 2 {
            0 => ghosts.random_quotient(3, MAX_DIMENSION, rng)?,
            _ => {
                cofibre(ghosts, 2 + seed as usize / 2 % 4, Sampling { summands: 2, range: 2 }, rng)
            }
        };
        if (1..=MAX_DIMENSION).contains(&ghosts.dimension(&rep)) {
            return Ok(ghosts.category().expand(&rep)?.module().clone());
        }
    }
}

fn main() -> anyhow::Result<()> {
    let options = Options::parse();
    let limit = Duration::from_secs(options.seconds);
    let mut effort = Effort::default();
    effort.time_limit = Some(limit);
    println!(
        "| Group | Field | Settled | Slowest settled | Modules of each length |\n|---|---|---|---|---|"
    );
    let easier = GROUPS.into_iter().map(|case| (case, options.count));
    let harder = HARDER_GROUPS.into_iter().map(|case| (case, options.count.div_ceil(5)));
    let is_wanted = |group: &str| options.group.as_ref().is_none_or(|only| only == group);
    for ((group, q), count) in easier.chain(harder).filter(|case| is_wanted(case.0.0)) {
        let (mut lengths, mut slowest) = (BTreeMap::new(), Duration::ZERO);
        for seed in 0..count {
            let module = module(&ghosts(group, q), seed)?;
            let start = Instant::now();
            let length = ghosts(group, q).length(&module, &effort)?;
            let time = start.elapsed();
            let infinite = (length.in_thick() == Some(false)).then_some(INFINITE);
            if let Some(exact) = length.exact().or(infinite).filter(|_| time <= limit) {
                verify(&length.certificate()?, &Default::default())?;
                *lengths.entry(exact).or_insert(0) += 1;
                slowest = slowest.max(time);
            } else {
                eprintln!("{group}, seed {seed}, dimension {}: {length}", module.dimension());
            }
        }
        let entry = |(&length, count): (&usize, &u64)| match length {
            INFINITE => format!("∞: {count}"),
            _ => format!("{length}: {count}"),
        };
        let counts: Vec<String> = lengths.iter().map(entry).collect();
        let (exact, seconds) = (lengths.values().sum::<u64>(), slowest.as_secs_f64());
        println!(
            "| {group} | GF({q}) | {exact} of {count} | {seconds:.3} s | {} |",
            counts.join(", ")
        );
    }
    Ok(())
}
