//! Test modules, the ghosts that are known between them, and the composites that those give.
//!
//! At first maps are tested by random conditions in a few degrees. Once a chain uses them, they are
//! tested exactly and in all degrees.

use crate::context::Context;
use crate::ends::{Degrees, End, ghosts_among, likely_ghosts};
use crate::proof::Chain;
use hashbrown::HashMap;
use std::collections::BTreeSet;
use stmod_cohomology::internal::{Profile, combination};
use stmod_linalg::{Matrix, Subspace};
use stmod_modules::Rng;
use stmod_modules::budget::work::Work;
use stmod_stable::Result;
use stmod_stable::basic::{Classes, Morphism, Rep};

/// The places of M and of ΩM.
pub(super) const SOURCE: usize = 0;
pub(super) const SINK: usize = 1;

/// The range of the first test for a p-group. Other groups have sparser cohomology, and there it
/// reaches the generators for M.
const PROVISIONAL_RANGE: usize = 3;

/// How many random maps are tried as isomorphisms before a module counts as new.
const ISOMORPHISM_TRIES: usize = 8;

/// Ghosts to a module are this many times less likely to help unless it was made from the source.
const STRANGER: Work = 4;

/// The ends of an edge, and the number of a ghost on it.
type Hop = ([usize; 2], usize);

/// The last step of a composite: the module before, the composite to it, and the ghost from it.
#[derive(Clone, Copy)]
struct Link {
    from: usize,
    composite: usize,
    ghost: usize,
}

/// Stably independent composites of equally many ghosts from M to one module.
pub(super) struct Composites {
    /// Their span, in the classes of maps from M.
    pub(super) span: Subspace,
    pub(super) cochains: Matrix,
    links: Vec<Link>,
}

struct Member {
    generators: usize,
    invariants: Vec<usize>,
    /// The modules that it was made from.
    parents: Vec<usize>,
    /// The stable maps to it from M, once a ghost has reached it.
    from_source: Option<Classes>,
    /// By the number of ghosts. Each level has at least one.
    levels: HashMap<usize, Composites>,
    /// The modules that it has ghosts to.
    targets: Vec<usize>,
    /// How often its composites have changed.
    version: usize,
}

/// A basis of the ghosts between two modules, and for each level how many composites they followed.
struct Edge {
    ghosts: Matrix,
    is_proved: bool,
    followed: HashMap<usize, usize>,
}

/// After an error a pool has lost nothing, and may be used again.
pub(super) struct Pool {
    context: Context,
    provisional: usize,
    ends: Vec<End>,
    members: Vec<Member>,
    /// `None` stands for no ghost.
    edges: HashMap<[usize; 2], Option<Edge>>,
    /// The levels and edges along which there are composites to follow.
    pending: BTreeSet<(usize, [usize; 2])>,
    /// Whether the search for a chain was cut off.
    is_proving: bool,
}

/// Numbers that isomorphic modules share: the layers from both ends, and ranks.
pub(super) fn invariants(rep: &Rep) -> Vec<usize> {
    let series = [rep.radical_series(), rep.dual().radical_series()];
    let mut numbers: Vec<usize> =
        series.iter().flatten().flatten().map(Subspace::dimension).collect();
    let arrows = || rep.algebra().arrows().iter().zip(rep.arrows());
    for (i, (a, x)) in arrows().enumerate() {
        numbers.push(x.rank());
        for (b, y) in arrows().take(i) {
            numbers.extend((a == b).then(|| (x + y).rank()));
            numbers.extend((a.target == b.source).then(|| (x * y).rank()));
        }
    }
    numbers
}

impl Pool {
    /// The pool of M and ΩM.
    pub(super) fn new(context: &Context, reps: [Rep; 2]) -> Result<Pool> {
        let provisional = match context.category().is_p_group() {
            true => PROVISIONAL_RANGE,
            false => Profile::new(&context.cohomology, &reps[0])?
                .end_of_generators()?
                .max(PROVISIONAL_RANGE),
        };
        let (ends, members, edges, pending) = Default::default();
        let mut pool = Pool {
            context: context.clone(),
            provisional,
            ends,
            members,
            edges,
            pending,
            is_proving: false,
        };
        for rep in &reps {
            pool.push(End::new(&context.cohomology, rep)?, SOURCE)?;
        }
        let cochains = pool.ends[SOURCE].resolution.generators(0)?.flatten();
        let span = Subspace::span(&pool.maps_from_source(SOURCE)?.classify(&cochains));
        pool.members[SOURCE].levels.insert(0, Composites { span, cochains, links: Vec::new() });
        Ok(pool)
    }

    fn push(&mut self, end: End, parent: usize) -> Result<()> {
        let generators = end.resolution.term(0)?.multiplicities().iter().sum();
        let (parents, levels) = (vec![parent], HashMap::new());
        self.members.push(Member {
            generators,
            invariants: invariants(end.rep()),
            parents,
            from_source: None,
            levels,
            targets: Vec::new(),
            version: 0,
        });
        self.ends.push(end);
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn rep(&self, place: usize) -> &Rep {
        self.ends[place].rep()
    }

    pub(super) fn generators(&self, place: usize) -> usize {
        self.members[place].generators
    }

    /// A number that changes whenever the composites to a module do.
    pub(super) fn version(&self, place: usize) -> usize {
        self.members[place].version
    }

    pub(super) fn composites(&self, place: usize, level: usize) -> Option<&Composites> {
        self.members[place].levels.get(&level)
    }

    pub(super) fn maps_from_source(&mut self, place: usize) -> Result<&Classes> {
        Ok(match &mut self.members[place].from_source {
            Some(classes) => classes,
            none => none.insert(self.ends[SOURCE].resolution.classes(0, self.ends[place].table())?),
        })
    }

    pub(super) fn is_connected(&self, from: usize, to: usize) -> bool {
        self.edges.contains_key(&[from, to])
    }

    /// How unlikely ghosts between these are to help.
    pub(super) fn distance(&self, from: usize, to: usize) -> Work {
        if from == to || self.members[to].parents.contains(&from) { 1 } else { STRANGER }
    }

    /// Adds a projective-free module made from `parent`, unless it is seen to be there already.
    pub(super) fn add(&mut self, rep: &Rep, parent: usize, rng: &mut Rng) -> Result<()> {
        let end = End::new(&self.context.cohomology, rep)?;
        let invariants = invariants(rep);
        for (known, member) in self.ends.iter().zip(&mut self.members) {
            if member.invariants != invariants {
                continue;
            }
            let (maps, step) = (known.resolution.hom(end.table())?, known.resolution.step(0)?);
            let mut random = || step.map(rep, &combination(&maps, rng), 0);
            if (0..ISOMORPHISM_TRIES).any(|_| random().inverse().is_some()) {
                member.parents.push(parent);
                return Ok(());
            }
        }
        self.push(end, parent)
    }

    /// Finds the ghosts between two modules.
    pub(super) fn connect(&mut self, from: usize, to: usize, rng: &mut Rng) -> Result<()> {
        let is_reachable = self.maps_from_source(to)?.dimension() > 0;
        let ghosts =
            is_reachable.then(|| likely_ghosts(&mut self.ends, [from, to], self.provisional, rng));
        let ghosts = ghosts.transpose()?;
        let edge = ghosts.filter(|ghosts| ghosts.rows() > 0).map(|ghosts| Edge {
            ghosts,
            is_proved: false,
            followed: HashMap::new(),
        });
        if edge.is_some() {
            self.members[from].targets.push(to);
            self.pending.extend(self.members[from].levels.keys().map(|&level| (level, [from, to])));
        }
        self.edges.insert([from, to], edge);
        Ok(())
    }

    /// Whether [`Self::chain`] has anything to do.
    pub(super) fn has_news(&self, ghosts: usize, anywhere: bool) -> bool {
        self.is_proving
            || self.pending.first().is_some_and(|&(level, _)| level < ghosts)
            || (0..self.len()).any(|place| self.is_end(place, ghosts, anywhere))
    }

    /// Follows the new composites of `level` ghosts along an edge.
    fn follow(&mut self, [from, to]: [usize; 2], level: usize) -> Result<()> {
        let edge = self.edges.get_mut(&[from, to]).and_then(Option::as_mut).expect("it has ghosts");
        let Some(composites) = self.members[from].levels.get(&level) else { return Ok(()) };
        let new = edge.followed.get(&level).copied().unwrap_or(0)..composites.cochains.rows();
        if new.is_empty() {
            return Ok(());
        }
        let (source, step) =
            (self.ends[SOURCE].resolution.term(0)?, self.ends[from].resolution.step(0)?);
        let lift =
            |row| step.lift(&source.values(self.ends[from].rep(), &composites.cochains, row));
        let lifts: Vec<Morphism> = new.clone().map(lift).collect();
        let longer =
            step.free.precompose(self.ends[to].rep(), &edge.ghosts, &Vec::from_iter(&lifts))?;
        let longer = Matrix::vstack(edge.ghosts.field(), longer[0].cols(), &longer);
        edge.followed.insert(level, new.end);

        let Member { from_source, levels, targets, version, .. } = &mut self.members[to];
        let classes = from_source.as_ref().expect("it was connected").classify(&longer);
        if !classes.is_zero() {
            let (span, cochains) =
                (Subspace::zero(longer.field(), classes.cols()), longer.row_range(0..0));
            let next =
                levels.entry(level + 1).or_insert(Composites { span, cochains, links: Vec::new() });
            let (rows, count) = (next.span.insert(&classes), edge.ghosts.rows());
            next.cochains.append_rows(&longer.select_rows(&rows));
            let link = |row| Link { from, composite: new.start + row / count, ghost: row % count };
            if !rows.is_empty() {
                self.pending.extend(targets.iter().map(|&onward| (level + 1, [to, onward])));
                *version += 1;
            }
            next.links.extend(rows.into_iter().map(link));
        }
        Ok(())
    }

    fn is_end(&self, place: usize, ghosts: usize, anywhere: bool) -> bool {
        (anywhere || place == SINK) && self.composites(place, ghosts).is_some()
    }

    /// The edges and ghosts of a composite of this many `ghosts`, from the last to the first.
    fn route(&mut self, ghosts: usize, anywhere: bool) -> Result<Option<Vec<Hop>>> {
        while let Some(&(level, ends)) = self.pending.first().filter(|first| first.0 < ghosts) {
            self.follow(ends, level)?;
            self.pending.pop_first();
        }
        let is_end = |&place: &usize| self.is_end(place, ghosts, anywhere);
        let end = (0..self.len()).filter(is_end).min_by_key(|&i| self.rep(i).dimension());
        Ok(end.map(|mut to| {
            let mut row = 0;
            let step = |level| {
                let Link { from, composite, ghost } = self.members[to].levels[&level].links[row];
                row = composite;
                ([from, std::mem::replace(&mut to, from)], ghost)
            };
            (1..=ghosts).rev().map(step).collect()
        }))
    }

    /// Tests the maps on an edge in all degrees. If some fail, all composites are forgotten and
    /// this returns false.
    fn prove(&mut self, [from, to]: [usize; 2]) -> Result<bool> {
        let edge = self.edges.get_mut(&[from, to]).and_then(Option::as_mut).expect("it has ghosts");
        if edge.is_proved {
            return Ok(true);
        }
        let ghosts = ghosts_among(&mut self.ends, [from, to], edge.ghosts.clone(), Degrees::All)?;
        edge.is_proved = true;
        if ghosts.rows() == edge.ghosts.rows() {
            return Ok(true);
        }
        if ghosts.rows() == 0 {
            self.edges.insert([from, to], None);
            self.members[from].targets.retain(|&target| target != to);
        } else {
            edge.ghosts = ghosts;
        }
        self.edges.values_mut().flatten().for_each(|edge| edge.followed.clear());
        for member in &mut self.members {
            member.levels.retain(|&level, _| level == 0);
            member.version += 1;
        }
        self.pending = self.members[SOURCE].targets.iter().map(|&to| (0, [SOURCE, to])).collect();
        Ok(false)
    }

    /// A proved chain of this many `ghosts`, if the known maps give one. It ends in ΩM, unless it
    /// may end `anywhere`.
    pub(super) fn chain(&mut self, ghosts: usize, anywhere: bool) -> Result<Option<Chain>> {
        self.is_proving = true;
        let route = loop {
            let Some(route) = self.route(ghosts, anywhere)? else { break Vec::new() };
            let mut edges: Vec<[usize; 2]> = route.iter().map(|step| step.0).collect();
            edges.sort_by_key(|ends| {
                ends.map(|place| self.rep(place).dimension()).into_iter().max()
            });
            if edges
                .into_iter()
                .try_fold(true, |holds, ends| Result::Ok(holds && self.prove(ends)?))?
            {
                break route;
            }
        };
        let link = |&([from, to], ghost): &Hop| {
            let edge = self.edges[&[from, to]].as_ref().expect("it has ghosts");
            Ok((
                self.ends[from].resolution.step(0)?.map(self.rep(to), &edge.ghosts, ghost),
                self.rep(to).clone(),
            ))
        };
        let chain: Chain = route.iter().rev().map(link).collect::<Result<_>>()?;
        self.is_proving = false;
        Ok((!chain.is_empty()).then_some(chain))
    }
}
