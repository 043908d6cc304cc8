//! Commands on modules that need the projectives.

use std::ops::RangeInclusive;

use clap::Args;
use stmod::Limit;
use stmod::Needs;
use stmod::modules::{Module, formats};

use super::{OneModule, TwoModules, describe_map, describe_module};
use crate::{
    error::{Error, Result},
    names,
    options::Options,
    output::{Output, Sink},
    report::{Report, counted, table},
};

#[derive(Args)]
pub struct Projectives {
    /// Have -o write the simple modules instead
    #[arg(long, requires = "output")]
    simples: bool,
    #[command(flatten)]
    output: Output,
}

pub fn projectives(arguments: &Projectives, options: &Options) -> Result<Report> {
    let (sink, (group, field)) = (arguments.output.open(options)?, options.input()?.setting()?);
    let all = options.engine().simples(&group, field)?;
    let (simples, cartan, blocks) = (all.modules(), all.cartan_matrix()?.to_vec(), all.blocks()?);
    let names = names::in_order(simples);
    let covers: Vec<usize> = cartan
        .iter()
        .map(|row| row.iter().zip(simples).map(|(n, s)| n * s.dimension()).sum())
        .collect();
    let block_of: Vec<_> = (0..simples.len())
        .map(|i| 1 + blocks.iter().take_while(|block| !block.contains(&i)).count())
        .collect();

    let heading = ["i", "simple(i)", "block", "dim projective(i)", "factors:"].map(String::from);
    let mut rows = vec![[&heading[..], &names].concat()];
    for (i, row) in cartan.iter().enumerate() {
        let start = [
            (i + 1).to_string(),
            names[i].clone(),
            block_of[i].to_string(),
            covers[i].to_string(),
            String::new(),
        ];
        let entries = row.iter().map(|&n| if n == 0 { ".".into() } else { n.to_string() });
        rows.push(start.into_iter().chain(entries).collect());
    }
    let mut ascending = covers.clone();
    ascending.sort_unstable();
    let report = Report::new(format_args!(
        "{} in {}, for a group of order {} over {}",
        counted(simples.len(), "simple module"),
        counted(blocks.len(), "block"),
        all.group().order(),
        all.field()
    ))
    .lines(table(&rows))
    .fact("simples", simples.iter().map(Module::dimension).collect::<Vec<_>>())
    .fact("projectives", ascending)
    .fact("blocks", blocks.len())
    .fact("cartan", cartan)
    .fact("names", names)
    .fact("covers", covers)
    .fact("block_of", block_of);
    match arguments.simples || !sink.is_wanted() {
        true => sink.modules(simples, report),
        false => sink.modules(&options.engine().projectives(&group, field)?, report),
    }
}

pub fn simple(arguments: &OneModule, options: &Options) -> Result<Report> {
    let (sink, module) = arguments.open(Needs::Group, options)?;
    let top = options.engine().simple(&module)?;
    sink.module(&top, describe_module("the simple top", &top))
}

#[derive(Args)]
pub struct Suspend {
    #[command(flatten)]
    arguments: OneModule,
    /// How many times; negative for Ω
    #[arg(short, default_value_t = 1, allow_negative_numbers = true)]
    n: i64,
}

impl Suspend {
    pub fn run(&self, options: &Options) -> Result<Report> {
        options.budget().check(Limit::Degree, self.n.unsigned_abs())?;
        let (sink, module) = self.arguments.open(Needs::Group, options)?;
        let shifted = options.engine().shift(&module, self.n)?;
        let name = format!("{}^{} M", if self.n < 0 { 'Ω' } else { 'Σ' }, self.n.unsigned_abs());
        sink.module(&shifted, describe_module(&name, &shifted))
    }
}

pub fn projective_free(arguments: &OneModule, options: &Options) -> Result<Report> {
    let (sink, module) = arguments.open(Needs::Group, options)?;
    let summand = options.engine().projective_free_summand(&module)?;
    let removed = module.dimension() - summand.dimension();
    let report = describe_module("the projective-free summand", &summand)
        .line(format_args!("the projective summand has dimension {removed}"))
        .fact("projective_dimension", removed);
    sink.module(&summand, report)
}

pub fn cover(arguments: &OneModule, options: &Options) -> Result<Report> {
    let (sink, module) = arguments.open(Needs::Group, options)?;
    let cover = options.engine().projective_cover(&module)?;
    sink.map(&cover, describe_map("the projective cover", &cover))
}

pub fn hull(arguments: &OneModule, options: &Options) -> Result<Report> {
    let (sink, module) = arguments.open(Needs::Group, options)?;
    let hull = options.engine().injective_hull(&module)?;
    sink.map(&hull, describe_map("the injective hull", &hull))
}

#[derive(Args)]
struct Degrees {
    /// The lowest degree
    #[arg(long, value_name = "A", default_value_t = 0, allow_negative_numbers = true)]
    from: i64,
    /// The highest degree
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    to: i64,
    #[command(flatten)]
    output: Output,
}

impl Degrees {
    fn checked(&self, options: &Options) -> Result<RangeInclusive<i64>> {
        if self.from > self.to {
            return Err(Error::input(format!("--from {} is above --to {}", self.from, self.to)));
        }
        options
            .budget()
            .check(Limit::Degree, self.from.unsigned_abs().max(self.to.unsigned_abs()))?;
        Ok(self.from..=self.to)
    }

    /// The report with a basis of the classes written out: as maps, and if they go to files, in
    /// degrees 1 and 2 also as cocycles.
    fn write(
        &self,
        sink: &Sink,
        [source, target]: [&Module; 2],
        options: &Options,
    ) -> Result<Report> {
        let (engine, mut maps, mut cocycles) = (options.engine(), Vec::new(), Vec::new());
        let (mut dimensions, mut degrees) = (Vec::new(), Vec::new());
        for degree in self.checked(options)? {
            let basis = engine.ext_classes(source, target, degree)?;
            if let Ok(low @ 1..=2) = usize::try_from(degree) {
                let text = |values: Vec<_>| formats::write_cocycle([source, target], low, &values);
                cocycles.extend(
                    (maps.len()..).zip(engine.cocycles(source, target, low)?.into_iter().map(text)),
                );
            }
            dimensions.push(basis.len());
            maps.extend(basis);
            degrees.resize(maps.len(), degree);
        }
        let report = sink.maps(&maps, self.report(dimensions).fact("degrees", degrees))?;
        sink.beside(&cocycles, "cocycle.g", report)
    }

    fn report(&self, dimensions: Vec<usize>) -> Report {
        const PER_TABLE: usize = 16;
        let pairs: Vec<_> = (self.from..).zip(&dimensions).collect();
        let tables = pairs.chunks(PER_TABLE).map(|pairs| {
            let mut rows = [vec!["degree".to_owned()], vec!["dimension".to_owned()]];
            rows[0].extend(pairs.iter().map(|(degree, _)| degree.to_string()));
            rows[1].extend(pairs.iter().map(|(_, dimension)| dimension.to_string()));
            table(&rows).join("\n")
        });
        Report::new(tables.collect::<Vec<_>>().join("\n\n"))
            .fact("dimensions", dimensions)
            .fact("from", self.from)
            .fact("to", self.to)
    }
}

#[derive(Args)]
pub struct Tate {
    /// A file, or an expression such as 'omega(k,2)'
    module: String,
    #[command(flatten)]
    degrees: Degrees,
}

impl Tate {
    pub fn run(&self, options: &Options) -> Result<Report> {
        let degrees = self.degrees.checked(options)?;
        if let Some(sink) = Some(self.degrees.output.open(options)?).filter(Sink::is_wanted) {
            let [module] = options.input()?.modules([&self.module], Needs::Group)?;
            let k = Module::trivial(module.group().expect("it was asked for"), module.field());
            return self.degrees.write(&sink, [&k, &module], options);
        }
        let [module] = options.input()?.shifts([&self.module])?;
        Ok(self.degrees.report(options.engine().tate_cohomology(module, degrees)?))
    }
}

#[derive(Args)]
pub struct Ext {
    #[command(flatten)]
    modules: TwoModules,
    #[command(flatten)]
    degrees: Degrees,
}

impl Ext {
    pub fn run(&self, options: &Options) -> Result<Report> {
        let degrees = self.degrees.checked(options)?;
        if let Some(sink) = Some(self.degrees.output.open(options)?).filter(Sink::is_wanted) {
            return self.degrees.write(
                &sink,
                self.modules.open(Needs::Group, options)?.each_ref(),
                options,
            );
        }
        let [source, target] =
            options.input()?.shifts([&self.modules.source, &self.modules.target])?;
        Ok(self.degrees.report(options.engine().ext(source, target, degrees)?))
    }
}
