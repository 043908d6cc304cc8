//! Products and reduced echelon forms against M4RI, M4RIE, FFLAS-FFPACK and GAP.

use stmod_linalg::{Isa, Matrix};

use super::linalg_job::{Input, Job, Kind, fingerprint};
use super::linalg_peers::peer;
use crate::{Case, Other};

/// The field, the side, and the ratios to reach for the product and the echelon form.
const TARGETS: [(u32, usize, f64, f64); 12] = [
    (2, 64, 12.0, 3.0),
    (2, 256, 8.0, 3.0),
    (2, 1024, 7.0, 3.0),
    (2, 4096, 4.5, 3.0),
    (2, 16384, 4.5, 3.0),
    (4, 1024, 6.0, 4.0),
    (4, 4096, 4.0, 4.0),
    (3, 1024, 25.0, 12.0),
    (3, 4096, 28.0, 15.0),
    (5, 4096, 4.5, 4.0),
    (9, 4096, 200.0, 80.0),
    (251, 4096, 3.3, 3.0),
];

impl Job {
    /// The row in `table`, with `shape` in its identifier and `text` in its label.
    fn case(self, table: &str, shape: &str, text: &str) -> Case {
        let (name, q) = (self.name(), self.a.q);
        let id = format!("{table}/{name}-gf{q}-{shape}");
        let case = Case::new(id, format!("GF({q}) {name}, {text}"), move |timer| self.run(timer));
        let case = Case { job: Some(self), ..case };
        if self.a.rows.min(self.a.cols) > 1024 { case.slow() } else { case }
    }

    fn square_case(self, table: &str) -> Case {
        self.case(table, &self.a.rows.to_string(), &format!("n = {}", self.a.rows))
    }

    /// The row for a square matrix in the table of a family.
    fn family_case(self, isa: Isa) -> Case {
        Case { isa: Some(isa), ..self.square_case(&format!("linalg-{isa}")) }
    }
}

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (q, n, product, echelon) in TARGETS {
        for (job, ratio) in Job::both(q, n).into_iter().zip([product, echelon]) {
            cases.push(job.square_case("linalg").against(peer(job)).at_least(ratio));
            for isa in [Isa::Avx512Bw, Isa::Avx2].into_iter().filter(|_| n >= 1024) {
                cases.push(job.family_case(isa).against(peer(job)).at_least(1.0));
            }
            if n == 1024 {
                cases.push(job.family_case(Isa::Portable).against(peer(job)));
            }
        }
    }
    for job in [25, 101, 256, 65521].into_iter().flat_map(|q| Job::both(q, 1024)) {
        cases.push(job.square_case("linalg-fields").against(peer(job)));
    }
    cases.extend([2, 3].into_iter().flat_map(shapes));
    cases.extend(threads());
    let rank = Case::new("linalg-large/rank-gf2-65536", "GF(2) rank, n = 65536", |timer| {
        let matrix = Input::dense(2, 65536, 65536).matrix();
        timer.once(|| matrix.rank()).to_string()
    });
    cases.push(rank.within_mib(1.5 * 512.0).slow());
    cases
}

/// Two threads, and two processes, which show how much the machine can give.
fn threads() -> Vec<Case> {
    let mut cases = Vec::new();
    for job in Job::both(2, 16384) {
        cases.push(job.square_case("linalg-large").on_threads(2).at_least(1.7));
        let apart = job.case("linalg-large", "16384-processes", "n = 16384, in two processes");
        cases.push(Case { other: Other::Alone, ..apart });
    }
    let (id, label) =
        ("linalg-large/echelon-gf2-16384-in-place", "GF(2) echelon, n = 16384, in place");
    let in_place = Case::new(id, label, |timer| {
        let a = Input::dense(2, 16384, 16384).matrix();
        fingerprint(&timer.best_of(5, || a.clone(), Matrix::into_echelon).matrix)
    });
    cases.push(in_place.on_threads(2).at_least(1.7).slow());
    cases
}

/// The shapes that modules produce.
fn shapes(q: u32) -> impl Iterator<Item = Case> {
    let dense = |rows, cols| Input::dense(q, rows, cols);
    let square = |kind| Input { kind, ..dense(2048, 2048) };
    let jobs = [
        (Job::product(dense(20, 20), 20), "tiny", "n = 20"),
        (Job::echelon(dense(20, 24)), "tiny", "20 × 24"),
        (Job::product(dense(4, 1024), 1024), "thin", "4 × 1024 by 1024 × 1024"),
        (Job::product(dense(40, 40), 30000), "wide", "40 × 40 by 40 × 30000"),
        (Job::echelon(dense(40, 30000)), "wide", "40 × 30000"),
        (Job::product(dense(30000, 100), 100), "tall", "30000 × 100 by 100 × 100"),
        (
            Job::echelon(Input { kind: Kind::OfRank(90), ..dense(30000, 100) }),
            "tall",
            "30000 × 100 of rank 90",
        ),
        (Job::echelon(square(Kind::OfRank(512))), "deficient", "n = 2048, rank 512"),
        (
            Job::product(square(Kind::Sparse(3)), 2048),
            "sparse",
            "n = 2048, 3 entries a row on the left",
        ),
        (Job::echelon(square(Kind::Sparse(3))), "sparse", "n = 2048, 3 entries a row"),
    ];
    jobs.into_iter()
        .map(|(job, shape, text)| job.case("linalg-shapes", shape, text).against(peer(job)))
}
