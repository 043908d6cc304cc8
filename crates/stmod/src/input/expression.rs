//! The syntax of an expression for a module.

use winnow::{
    Parser,
    ascii::{dec_int, dec_uint, multispace0},
    combinator::{alt, delimited, eof, fail, not, opt, peek, preceded},
    error::EmptyError,
    token::{take_till, take_while},
};

use super::files::{self, CONSTANTS};
use crate::{Error, Result, error::suggestion};

#[rustfmt::skip]
const FUNCTIONS: [&str; 19] = [
    "simple", "projective", "sigma", "omega", "dual", "radical", "rad", "socle", "soc", "top", "sym",
    "wedge", "cosets", "carlson", "source", "green", "scott", "specht", "young",
];
const MAX_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    /// A file, a stem, or files that hold one generator each.
    Files(Vec<String>),
    Trivial,
    Regular,
    Permutation,
    Sign,
    Natural,
    /// The number or the name of a simple module.
    Simple(String),
    Projective(String),
    /// The text of a subgroup.
    Cosets(String),
    /// The text of a class in cohomology.
    Carlson(String),
    /// The text of a subgroup.
    Scott(String),
    /// The modules of a partition.
    Specht(Vec<usize>),
    Young(Vec<usize>),
    SpechtTop(Vec<usize>),
    Source(Box<Self>),
    Green(Box<Self>),
    Suspension(Box<Self>, i64),
    Dual(Box<Self>),
    Radical(Box<Self>, usize),
    Socle(Box<Self>, usize),
    Symmetric(Box<Self>, usize),
    Exterior(Box<Self>, usize),
    Quotient(Box<[Self; 2]>),
    Top(Box<Self>),
    Sum(Vec<Self>),
    Tensor(Vec<Self>),
}

impl Expression {
    /// Names of files that exist are taken whole, whatever characters they have.
    pub fn parse(text: &str) -> Result<Self> {
        if let Some(names) = files::existing(text).filter(|_| !CONSTANTS[..3].contains(&text)) {
            return Ok(Self::Files(names));
        }
        let mut reader = Reader { text, rest: text, depth: 0 };
        let parsed = reader.sum().and_then(|expression| {
            reader.expect(eof, "`+`, `*`, `/` or the end")?;
            Ok(expression)
        });
        // A path with a blank in it is likelier a missing file than a bad expression.
        match parsed {
            Err(_) if !text.contains(['(', '+', '*']) && text.contains(['.', '/']) => {
                Ok(Self::Files(text.split(',').map(String::from).collect()))
            }
            parsed => parsed,
        }
    }

    /// This expression and all within it, from left to right.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Suspension(m, _)
            | Self::Dual(m)
            | Self::Top(m)
            | Self::Source(m)
            | Self::Green(m)
            | Self::Radical(m, _)
            | Self::Socle(m, _)
            | Self::Symmetric(m, _)
            | Self::Exterior(m, _) => std::slice::from_ref(&**m),
            Self::Quotient(pair) => &pair[..],
            Self::Sum(terms) | Self::Tensor(terms) => terms,
            _ => &[],
        };
        [self].into_iter().chain(inner.iter().flat_map(Self::parts)).collect()
    }
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    depth: usize,
}

/// A name. In `m.json/socle(` and `m.json/ (`, the last slash divides, and is no part of a path.
fn word<'a>(input: &mut &'a str) -> std::result::Result<&'a str, EmptyError> {
    let quoted = |mark| delimited(mark, take_till(1.., mark), mark);
    let bare = |input: &mut &'a str| {
        let whole = *input;
        let word = take_while(1.., |c: char| !c.is_whitespace() && !"+*(),".contains(c))
            .parse_next(input)?;
        let next = input.trim_start();
        let divides =
            next.starts_with('(') || (word.ends_with('/') && next.starts_with(char::is_alphabetic));
        let name = word.rsplit_once('/').filter(|(name, _)| divides && !name.is_empty());
        let name = name.map_or(word, |(name, _)| name);
        *input = &whole[name.len()..];
        Ok(name)
    };
    alt((quoted('"'), quoted('\''), bare)).parse_next(input)
}

impl<'a> Reader<'a> {
    fn take<T>(&mut self, parser: impl Parser<&'a str, T, EmptyError>) -> Option<T> {
        opt(preceded(multispace0, parser)).parse_next(&mut self.rest).ok().flatten()
    }

    fn expect<T>(&mut self, parser: impl Parser<&'a str, T, EmptyError>, what: &str) -> Result<T> {
        self.take(parser).ok_or_else(|| {
            let place = match self.rest.trim_start() {
                "" => "at the end".into(),
                rest => format!("before `{rest}`"),
            };
            Error::input(format!("in `{}`: expected {what} {place}", self.text))
        })
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Error::new(
                crate::ErrorKind::Limit(None),
                format!("brackets nest deeper than {MAX_DEPTH}"),
            ));
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<Expression> {
        let depth = self.depth;
        self.descend()?;
        let mut terms = vec![self.product()?];
        while self.take('+').is_some() {
            terms.push(self.product()?);
        }
        self.depth = depth;
        Ok(if terms.len() == 1 { terms.remove(0) } else { Expression::Sum(terms) })
    }

    /// Tensor products and quotients, from left to right.
    fn product(&mut self) -> Result<Expression> {
        let whole = |mut terms: Vec<_>| match terms.len() {
            1 => terms.remove(0),
            _ => Expression::Tensor(terms),
        };
        let (mut terms, depth) = (vec![self.atom()?], self.depth);
        while let Some(operator) = self.take(alt(('*', '/'))) {
            if operator == '*' {
                terms.push(self.atom()?);
            } else {
                self.descend()?;
                terms = vec![Expression::Quotient(Box::new([whole(terms), self.atom()?]))];
            }
        }
        self.depth = depth;
        Ok(whole(terms))
    }

    fn atom(&mut self) -> Result<Expression> {
        let expression = if self.take('(').is_some() {
            self.sum()?
        } else {
            let (name, written) = self.expect(word.with_taken(), "a module")?;
            if self.take('(').is_none() {
                return Ok(self.constant_or_files(name, written));
            }
            self.call(name)?
        };
        self.expect(')', "`)`")?;
        Ok(expression)
    }

    fn constant_or_files(&mut self, name: &str, written: &str) -> Expression {
        match written {
            "k" => return Expression::Trivial,
            "regular" => return Expression::Regular,
            "perm" => return Expression::Permutation,
            _ if files::existing(written).is_some() => {}
            "trivial" => return Expression::Trivial,
            "sign" => return Expression::Sign,
            "natural" => return Expression::Natural,
            _ => {}
        }
        // In `sigma(a.1,a.2,3)` the last comma leads to the shift.
        let shift = || (dec_int::<_, i64, _>, multispace0, ')');
        let mut names = vec![name.to_owned()];
        while let Some(name) = self.take(preceded((',', multispace0, peek(not(shift()))), word)) {
            names.push(name.to_owned());
        }
        Expression::Files(names)
    }

    /// The text up to the bracket that ends a call.
    fn argument(&mut self) -> String {
        let mut depth = 0;
        let is_end = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth < 0
        };
        let text;
        (text, self.rest) = self.rest.split_at(self.rest.find(is_end).unwrap_or(self.rest.len()));
        text.trim().trim_matches(['"', '\'']).into()
    }

    /// Parts between commas; `2^3` stands for 2,2,2.
    fn partition(&mut self) -> Result<Vec<usize>> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.take(',').is_some() {
            let part = self.expect(dec_uint::<_, usize, _>, "a part of a partition")?;
            let count = dec_uint::<_, u16, _>.verify(|&count| count > 0);
            let count =
                if self.take('^').is_some() { self.expect(count, "a multiplicity")? } else { 1 };
            parts.extend(std::iter::repeat_n(part, count.into()));
        }
        Ok(parts)
    }

    fn call(&mut self, name: &str) -> Result<Expression> {
        let integer = |this: &mut Self| this.expect(dec_int::<_, i64, _>, "an integer");
        let label = |this: &mut Self| this.expect(word, "a number, or a name such as 2a");
        let with_exponent = |this: &mut Self, make: fn(_, _) -> Expression, default: Option<_>| {
            let module = Box::new(this.sum()?);
            let n = match (this.take(','), default) {
                (None, Some(n)) => n,
                (None, None) => this.expect(fail, "`,` and the exponent")?,
                _ => this.expect(dec_uint::<_, usize, _>, "a whole number")?,
            };
            Ok::<_, Error>(make(module, n))
        };
        Ok(match &*name.to_ascii_lowercase() {
            "simple" => Expression::Simple(label(self)?.into()),
            "projective" => Expression::Projective(label(self)?.into()),
            "cosets" => Expression::Cosets(self.argument()),
            "scott" => Expression::Scott(self.argument()),
            "specht" => Expression::Specht(self.partition()?),
            "young" => Expression::Young(self.partition()?),
            "d" => Expression::SpechtTop(self.partition()?),
            "source" => Expression::Source(Box::new(self.sum()?)),
            "green" => Expression::Green(Box::new(self.sum()?)),
            "l" | "carlson" => Expression::Carlson(self.argument()),
            function @ ("sigma" | "omega") => {
                let module = Box::new(self.sum()?);
                let n = if self.take(',').is_some() { integer(self)? } else { 1 };
                Expression::Suspension(
                    module,
                    if function == "sigma" { n } else { n.saturating_neg() },
                )
            }
            "dual" => Expression::Dual(Box::new(self.sum()?)),
            "radical" | "rad" => with_exponent(self, Expression::Radical, Some(1))?,
            "socle" | "soc" => with_exponent(self, Expression::Socle, Some(1))?,
            "sym" => with_exponent(self, Expression::Symmetric, None)?,
            "wedge" => with_exponent(self, Expression::Exterior, None)?,
            "top" => Expression::Top(Box::new(self.sum()?)),
            _ => {
                let hint = suggestion(name, FUNCTIONS);
                let text = self.text;
                return Err(Error::input(format!(
                    "`{text}` is no file, and `{name}` no function{hint}"
                )));
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Expression::{self, *};

    fn files(names: &[&str]) -> Expression {
        Files(names.iter().map(|name| name.to_string()).collect())
    }

    #[test]
    fn products_bind_tighter_than_sums() {
        let expected =
            Sum(vec![Trivial, Tensor(vec![Permutation, Sum(vec![Regular, Simple("2".into())])])]);
        assert_eq!(Expression::parse("k + perm*( regular+simple(2) )").unwrap(), expected);
    }

    #[test]
    fn commas_join_files_but_not_the_shift() {
        let expected = Suspension(Box::new(files(&["a.1", "b c.2"])), 3);
        assert_eq!(Expression::parse("omega(a.1, 'b c.2', -3)").unwrap(), expected);
        assert_eq!(Expression::parse("dual('k')").unwrap(), Dual(Box::new(files(&["k"]))));
    }

    #[test]
    fn a_slash_before_a_call_divides() {
        let m = || files(&["dir/m.json"]);
        let expected = Quotient(Box::new([m(), Socle(Box::new(m()), 2)]));
        for slash in ["/", " / ", "/ ", " /"] {
            let text = format!("dir/m.json{slash}soc(dir/m.json, 2)");
            assert_eq!(Expression::parse(&text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn faults_are_named() {
        let message = |text: &str| Expression::parse(text).unwrap_err().to_string();
        assert!(message("sigma(k,").contains("an integer at the end"));
        assert!(message("k+").contains("a module"));
        assert!(message("omgea(k,1)").contains("did you mean omega?"));
        assert!(message(&"(".repeat(10_000)).contains("nest"));
    }
}
