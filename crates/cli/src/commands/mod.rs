//! The commands, and what several of them share.

mod cohomology;
mod draw;
mod ghosts;
mod length;
mod local;
mod maps;
mod matrix;
mod number;
mod search;
mod setup;
mod stable;
mod structure;

use clap::{Args, Subcommand};
use stmod::Needs;
use stmod::modules::{Map, Module};

use crate::{
    error::Result,
    options::Options,
    output::{Output, Sink},
    report::Report,
};

// The tests run every example, in a folder with the files m.json, f.json and a.txt.
#[derive(Subcommand)]
pub enum Command {
    /// The generating length, proved from both sides; with --range, the paper's gel_m
    #[command(after_help = "Examples:\n  stmod length m.json --certificate proof.json\n  \
                            stmod length m.json --range 3")]
    Length(length::Length),

    /// Check a certificate of a length
    #[command(after_help = "Example:\n  stmod verify proof.json")]
    Verify {
        /// A file from `length --certificate`, or - for standard input
        certificate: String,
    },

    /// The order, the generators and some invariants of a group
    #[command(after_help = "Example:\n  stmod group -g C3xS3")]
    Group,

    /// The composition factors; -o writes each of them
    #[command(after_help = "Example:\n  stmod chop 'perm*perm' -g M11 -q 2")]
    Chop(OneModule),

    /// The radical and socle layers
    #[command(after_help = "Example:\n  stmod layers 'projective(1)' -g A5 -q 4")]
    Layers {
        /// A file, or an expression such as 'omega(k,2)'
        module: String,
    },

    /// A picture of a module, in SVG, DOT or TikZ
    #[command(after_help = "Example:\n  stmod draw regular -g C3xS3 -q 3 -o projectives.svg")]
    Draw(draw::Draw),

    /// The indecomposable summands; -o writes each of them
    #[command(after_help = "Example:\n  stmod decompose regular -g S4 -q 2 -o part.json")]
    Decompose(OneModule),

    /// The space of homomorphisms; -o writes a basis
    #[command(after_help = "Example:\n  stmod hom --stable 'omega(k,2)' k -g D8 -q 2")]
    Hom(maps::Compare),

    /// Whether two modules are isomorphic; -o writes an isomorphism
    #[command(after_help = "Example:\n  stmod iso --stable 'omega(k,4)' k -g Q8 -q 2")]
    Iso(maps::Compare),

    /// The simples, their projective covers, the Cartan matrix and the blocks; -o writes the covers
    #[command(after_help = "Example:\n  stmod projectives -g A5 -q 4")]
    Projectives(stable::Projectives),

    /// The simple top of an indecomposable projective
    #[command(after_help = "Example:\n  stmod simple 'projective(2)' -g A4 -q 2")]
    Simple(OneModule),

    /// The suspension Σ^n M, or for negative n the syzygy; it has no projective summand
    #[command(after_help = "Example:\n  stmod suspend k -g A4 -q 4 -n 50")]
    Suspend(stable::Suspend),

    /// A module without its projective summands
    #[command(after_help = "Example:\n  stmod projective-free 'perm*perm' -g S4 -q 2")]
    ProjectiveFree(OneModule),

    /// The projective cover P → M
    #[command(after_help = "Example:\n  stmod cover m.json -o cover.json")]
    Cover(OneModule),

    /// The injective hull M → P
    #[command(after_help = "Example:\n  stmod hull m.json -o hull.json")]
    Hull(OneModule),

    /// The dimensions of Tate cohomology; -o writes a basis
    #[command(after_help = "Example:\n  stmod tate k -g A4 -q 2 --from -4 --to 4")]
    Tate(stable::Tate),

    /// The dimensions of Tate's Ext groups; -o writes a basis
    #[command(after_help = "Example:\n  stmod ext 'simple(2)' k -g A4 -q 4 --from 0 --to 6")]
    Ext(stable::Ext),

    /// The cohomology ring, or the cohomology of a module over it, proved complete
    #[command(after_help = "Examples:\n  stmod cohomology -g SD16 -q 2\n  \
                            stmod cohomology -g S4 -q 2 --restrict A4 -o ring.tex\n  \
                            stmod cohomology m.json --to 20")]
    Cohomology(cohomology::Compute),

    /// The complexity and the support variety
    #[command(after_help = "Example:\n  stmod support 'L(x1*x2+x3^2)' -g C2^3 -q 2")]
    Support {
        /// A file, or an expression such as 'L(x1)'
        module: String,
    },

    /// The extension of M by N for a class in Ext¹(M, N); -o writes it
    #[command(after_help = "Example:\n  stmod extension k k -g C2^2 -q 4 --class 1,2 -o e.json")]
    Extension(local::Extension),

    /// A vertex, a source and the Green correspondent of an indecomposable module; -o writes the source
    #[command(after_help = "Example:\n  stmod vertex 'D(4,1)' -g S5 -q 2")]
    Vertex(local::Vertex),

    /// Whether a module is a summand of one that is induced from a subgroup
    #[command(
        after_help = "Example:\n  stmod is-relatively-projective perm -g S4 -q 2 --to '(1,2)'"
    )]
    IsRelativelyProjective(local::Relative),

    /// The indecomposable summands of permutation modules, with their vertices; -o writes them
    #[command(after_help = "Example:\n  stmod trivial-source -g A5 -q 4")]
    TrivialSource(Output),

    /// The almost split sequence that ends in a module; -o writes the summands of its middle term
    #[command(after_help = "Example:\n  stmod almost-split k -g D8 -q 2 --draw component.svg")]
    AlmostSplit(local::AlmostSplit),

    /// The Ext quiver of the group algebra, with minimal relations
    #[command(after_help = "Example:\n  stmod quiver -g A5 -q 4 --draw quiver.svg")]
    Quiver(local::Quiver),

    /// The Brauer characters of the simple modules, or that of a module
    #[command(after_help = "Examples:\n  stmod characters -g A5 -q 4\n  stmod characters m.json")]
    Characters {
        /// A file, or an expression such as 'omega(k,2)'
        module: Option<String>,
    },

    /// The lattice of submodules; -o writes their inclusions
    #[command(after_help = "Example:\n  stmod submodules regular -g V4 -q 2 --draw lattice.svg")]
    Submodules(local::Submodules),

    /// A stably equal injection M → N ⊕ P, with the least projective P
    #[command(after_help = "Example:\n  stmod replace-with-inj f.json -o injection.json")]
    ReplaceWithInj(maps::OneMap),

    /// A stably equal surjection M ⊕ P → N, with the least projective P
    #[command(after_help = "Example:\n  stmod replace-with-surj f.json -o surjection.json")]
    ReplaceWithSurj(maps::OneMap),

    /// The cofibre of a map, without projective summands
    #[command(visible_alias = "cofiber", after_help = "Example:\n  stmod cofibre f.json -o c.json")]
    Cofibre(maps::Cone),

    /// The fibre of a map, without projective summands
    #[command(visible_alias = "fiber")]
    #[command(after_help = "Example:\n  stmod fibre f.json --triangle maps.json")]
    Fibre(maps::Cone),

    /// Whether a map factors through a projective
    #[command(after_help = "Example:\n  stmod is-stably-trivial f.json")]
    IsStablyTrivial {
        /// The file of a map
        map: String,
    },

    /// The universal ghost out of a module, in a range of degrees; -o writes the map
    #[command(after_help = "Example:\n  stmod ghost m.json --range 2 -o ghost.json")]
    Ghost(ghosts::Universal),

    /// Whether a map is zero on all Tate cohomology
    #[command(after_help = "Example:\n  stmod is-ghost f.json")]
    IsGhost(ghosts::Test),

    /// The space of ghosts between two modules; -o writes a basis
    #[command(after_help = "Example:\n  stmod ghosts m.json 'omega(m.json)'")]
    Ghosts(ghosts::Space),

    /// The least d with Ω^d M stably isomorphic to M
    #[command(after_help = "Example:\n  stmod period k -g Q8 -q 2")]
    Period(ghosts::Period),

    /// A random module with a given number of layers of spheres
    #[command(after_help = "Example:\n  stmod random -g Q8 -q 2 --steps 6 --summands 3 --seed 1")]
    Random(ghosts::Random),

    /// Many random modules, a table of their lengths, and the smallest of each length
    #[command(after_help = "Example:\n  stmod search -g Q8 -q 2 --trials 20 --steps 6 --out run")]
    Search(search::Search),

    /// The largest length in Thick⟨k⟩; it has a certified lower bound, and an upper one
    #[command(
        after_help = "Example:\n  stmod generating-number -g D8 -q 2 --trials 2 --out number"
    )]
    GeneratingNumber(number::Number),

    /// Add up the shards of a search
    #[command(after_help = "Example:\n  stmod merge run --csv lengths.csv")]
    Merge(search::Merge),

    /// The restriction to a subgroup
    #[command(after_help = "Example:\n  stmod restrict perm -g S4 -q 2 --to '(1,2,3,4),(1,3)'")]
    Restrict(structure::ChangeGroup),

    /// The module induced to a larger group
    #[command(after_help = "Example:\n  stmod induce k -g '(1,2,3)' -q 2 --to S4 -o induced.json")]
    Induce(structure::ChangeGroup),

    /// Write a module, a map or a matrix in another format
    #[command(after_help = "Example:\n  stmod convert m.json -o m.g")]
    Convert(structure::Convert),

    /// Rank, echelon form, null space and product of matrices
    #[command(subcommand, after_help = "Example:\n  stmod matrix rank a.txt")]
    Matrix(matrix::Operation),

    /// Install the package that makes these commands functions of GAP
    #[command(after_help = "Example:\n  stmod install-gap my-gap-root")]
    InstallGap(setup::InstallGap),

    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  stmod completions bash")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn run(&self, options: &Options) -> Result<Report> {
        match self {
            Self::Length(command) => command.run(options),
            Self::Verify { certificate } => length::verify(certificate, options),
            Self::Group => structure::group(options),
            Self::Chop(arguments) => structure::chop(arguments, options),
            Self::Layers { module } => structure::layers(module, options),
            Self::Draw(command) => command.run(options),
            Self::Decompose(arguments) => structure::decompose(arguments, options),
            Self::Hom(arguments) => arguments.hom(options),
            Self::Iso(arguments) => arguments.iso(options),
            Self::Projectives(arguments) => stable::projectives(arguments, options),
            Self::Simple(arguments) => stable::simple(arguments, options),
            Self::Suspend(command) => command.run(options),
            Self::ProjectiveFree(arguments) => stable::projective_free(arguments, options),
            Self::Cover(arguments) => stable::cover(arguments, options),
            Self::Hull(arguments) => stable::hull(arguments, options),
            Self::Tate(command) => command.run(options),
            Self::Ext(command) => command.run(options),
            Self::Cohomology(command) => command.run(options),
            Self::Support { module } => cohomology::support(module, options),
            Self::Extension(command) => command.run(options),
            Self::Vertex(command) => command.run(options),
            Self::IsRelativelyProjective(command) => command.run(options),
            Self::TrivialSource(output) => local::trivial_source(output, options),
            Self::AlmostSplit(command) => command.run(options),
            Self::Quiver(command) => command.run(options),
            Self::Characters { module } => local::characters(module.as_deref(), options),
            Self::Submodules(command) => command.run(options),
            Self::ReplaceWithInj(arguments) => arguments.replace_with_inj(options),
            Self::ReplaceWithSurj(arguments) => arguments.replace_with_surj(options),
            Self::Cofibre(arguments) => arguments.cofibre(options),
            Self::Fibre(arguments) => arguments.fibre(options),
            Self::IsStablyTrivial { map } => maps::is_stably_trivial(map, options),
            Self::Ghost(command) => command.run(options),
            Self::IsGhost(command) => command.run(options),
            Self::Ghosts(command) => command.run(options),
            Self::Period(command) => command.run(options),
            Self::Random(command) => command.run(options),
            Self::Search(command) => command.run(options),
            Self::GeneratingNumber(command) => command.run(options),
            Self::Merge(command) => command.run(options),
            Self::Restrict(arguments) => arguments.restrict(options),
            Self::Induce(arguments) => arguments.induce(options),
            Self::Convert(command) => command.run(options),
            Self::Matrix(operation) => operation.run(options),
            Self::InstallGap(command) => command.run(),
            Self::Completions { shell } => setup::completions(*shell),
        }
    }
}

#[derive(Args)]
pub struct OneModule {
    /// A file, or an expression such as 'omega(k,2)'
    module: String,
    #[command(flatten)]
    output: Output,
}

impl OneModule {
    fn open(&self, needs: Needs, options: &Options) -> Result<(Sink, Module)> {
        let sink = self.output.open(options)?;
        let [module] = options.input()?.modules([&self.module], needs)?;
        Ok((sink, module))
    }
}

#[derive(Args)]
pub struct TwoModules {
    /// A file, or an expression such as 'omega(k,2)'
    source: String,
    /// Another module, for the same group and field
    target: String,
}

impl TwoModules {
    fn open(&self, needs: Needs, options: &Options) -> Result<[Module; 2]> {
        Ok(options.input()?.modules([&self.source, &self.target], needs)?)
    }
}

fn described(module: &Module) -> String {
    format!("module of dimension {} over {}", module.dimension(), module.field())
}

fn describe_module(name: &str, module: &Module) -> Report {
    Report::new(format_args!("{name} has dimension {} over {}", module.dimension(), module.field()))
        .fact("dimension", module.dimension())
        .fact("field", module.field().order())
}

fn describe_map(name: &str, map: &Map) -> Report {
    let (source, target) = (map.source().dimension(), map.target().dimension());
    Report::new(format_args!("{name} goes from dimension {source} to dimension {target}"))
        .fact("source_dimension", source)
        .fact("target_dimension", target)
}
