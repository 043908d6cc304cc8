//! Inputs for the benchmarks of the module layer and of the search.

use stmod_ghost::GhostClass;
use stmod_ghost::search::{Parameters, Search, Shard};
use stmod_modules::linalg::{Elem, Field, Matrix};
use stmod_modules::{Group, Module, rng};
use stmod_stable::StableCategory;

fn field(q: u64) -> Field {
    Field::new(q).expect("a prime power")
}

/// A named group, known by its generators alone.
pub fn group(name: &str) -> Group {
    Group::new(Group::named(name).expect("a known name").generators().to_vec())
}

/// The module in a random basis.
pub fn disguised(module: &Module) -> Module {
    let basis = Matrix::random_invertible(module.field(), module.dimension(), &mut rng(1));
    module.conjugate(&basis).expect("the basis is invertible")
}

/// The permutation module of M11 on its 55 pairs of points, over GF(2).
fn m11_pairs() -> Module {
    let m11 = group("M11");
    let number = |a: usize, b: usize| a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
    let matrices = m11.generators().iter().map(|g| {
        let pairs = (0..11).flat_map(|a| (0..a).map(move |b| number(g.image(a), g.image(b))));
        Matrix::permutation(field(2), &pairs.collect::<Vec<_>>())
    });
    Module::new(&m11, field(2), 55, matrices.collect()).expect("an action")
}

/// Pairs ⊗ points for M11 over GF(2), of dimension 605.
pub fn m11_605() -> Module {
    m11_pairs().tensor(&Module::permutation(&group("M11"), field(2))).expect("one group")
}

/// Pairs ⊗ pairs for M11 over GF(2), of dimension 3025.
pub fn m11_3025() -> Module {
    m11_pairs().tensor(&m11_pairs()).expect("one group")
}

/// Random invertible matrices, which nearly always generate a group above SL(n, q).
pub fn natural(n: usize, q: u64, generators: usize) -> Module {
    let rng = &mut rng(0);
    let matrices = (0..generators).map(|_| Matrix::random_invertible(field(q), n, rng));
    Module::from_matrices(field(q), n, matrices.collect()).expect("invertible")
}

/// V ⊕ V in a random basis, for the natural module V of GL(56,25) with ten redundant generators.
pub fn natural_twice() -> Module {
    let v = natural(56, 25, 12);
    disguised(&v.direct_sum(&v).expect("one group"))
}

/// 300 trivial factors in a random basis, from two random unitriangular matrices over GF(2).
pub fn unipotent() -> Module {
    let rng = &mut rng(0);
    let mut entry = |i, j| if j > i { field(2).random(rng) } else { Elem::from(i == j) };
    let matrices = (0..2).map(|_| Matrix::from_fn(field(2), 300, 300, &mut entry)).collect();
    disguised(&Module::from_matrices(field(2), 300, matrices).expect("invertible"))
}

/// The sum of 300 trivial modules over GF(2).
pub fn trivial_sum() -> Module {
    let matrices = vec![Matrix::identity(field(2), 300); 2];
    Module::from_matrices(field(2), 300, matrices).expect("invertible")
}

/// The regular module of a named group.
pub fn regular(name: &str, q: u64) -> Module {
    Module::regular(&group(name), field(q)).expect("a small group")
}

/// The paper's experiment: 200 trials of 10 steps for Q8, with a length at each from the fourth.
///
/// It starts from the name of the group, and returns the counts of the last step.
pub fn q8_experiment(threads: usize) -> String {
    let group = Group::named("Q8").expect("a known name");
    let category = StableCategory::new(&group, field(2)).expect("a small group");
    let ghosts = GhostClass::new(&category).expect("a small group");
    let mut parameters = Parameters::new(&group, field(2));
    (parameters.trials, parameters.steps, parameters.from, parameters.summands) = (200, 10, 4, 5);
    let mut search = Search::new(&ghosts, parameters, Shard::WHOLE).expect("sound parameters");
    std::thread::scope(|_scope| {
        #[cfg(target_os = "linux")]
        _scope.spawn(|| pin_workers(threads));
        search.run(threads, &mut |_| true).expect("nothing is past a limit");
    });
    format!("{:?}", search.tally().steps[&10])
}

/// Gives each thread of a search that is starting a core of its own.
///
/// Some virtual machines keep all busy threads on one core for seconds, longer than the experiment.
#[cfg(target_os = "linux")]
fn pin_workers(threads: usize) {
    use rustix::thread::{CpuSet, Pid, sched_getaffinity, sched_setaffinity};

    let allowed = sched_getaffinity(None).expect("a thread may ask for its own cores");
    let cores = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core));
    let worker = |task: std::io::Result<std::fs::DirEntry>| {
        let task = task.ok()?;
        let name = std::fs::read_to_string(task.path().join("comm")).ok()?;
        Pid::from_raw(task.file_name().to_str()?.parse().ok()?)
            .filter(|_| name.starts_with("search-"))
    };
    for _ in (0..100).take_while(|_| threads > 1) {
        std::thread::sleep(std::time::Duration::from_micros(200));
        let tasks = std::fs::read_dir("/proc/self/task").into_iter().flatten();
        let workers: Vec<Pid> = tasks.filter_map(worker).collect();
        if workers.len() == threads {
            for (worker, core) in workers.into_iter().zip(cores) {
                let mut only = CpuSet::new();
                only.set(core);
                // It fails only if the thread has ended.
                let _ = sched_setaffinity(Some(worker), &only);
            }
            return;
        }
    }
}
