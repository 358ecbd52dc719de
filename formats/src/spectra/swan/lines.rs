//! Reading a SWAN file line by line. What follows a line's data is a comment.

use crate::Fault;
use crate::sheet::{parse_plain, quoted};

pub(super) struct Lines<'a> {
    rest: std::str::Lines<'a>,
    ahead: Option<(usize, &'a str)>,
    /// The number of the line last taken.
    pub line: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lines = Self {
            rest: text.lines(),
            ahead: Some((0, "")),
            line: 0,
        };
        lines.advance();
        lines
    }

    fn advance(&mut self) -> Option<&'a str> {
        let (line, text) = self.ahead?;
        let mut rest = (line + 1..).zip(self.rest.by_ref().map(str::trim));
        self.ahead = rest.find(|(_, text)| !text.is_empty() && !text.starts_with(['$', '!', '`']));
        self.line = line;
        Some(text)
    }

    pub fn are_done(&self) -> bool {
        self.ahead.is_none()
    }

    pub fn fault(&self, cause: String) -> Fault {
        Fault::at(self.line, cause)
    }

    /// The next line, which should hold `what`.
    pub fn take(&mut self, what: &str) -> Result<&'a str, Fault> {
        self.advance().ok_or_else(|| {
            self.fault(format!("the file ends where {what} should follow"))
                .help("it was cut short; copy it again, or wait for SWAN to finish")
        })
    }

    /// Takes the next line if it starts with one of these keywords.
    pub fn keyword(&mut self, keywords: &[&'static str]) -> Option<&'static str> {
        let word = self.ahead?.1.split_whitespace().next()?;
        let keyword = keywords
            .iter()
            .find(|known| word.eq_ignore_ascii_case(known))?;
        self.advance();
        Some(keyword)
    }

    pub fn expect(&mut self, keywords: &[&'static str]) -> Result<&'static str, Fault> {
        self.keyword(keywords)
            .ok_or_else(|| self.unexpected(&keywords.join(" or ")))
    }

    /// Takes the next line, to complain that it is not `what`.
    pub fn unexpected(&mut self, what: &str) -> Fault {
        match self.take(what) {
            Ok(text) => self.fault(format!("expected {what}, but found {}", quoted(text))),
            Err(ended) => ended,
        }
    }

    /// The first `count` numbers on the next line.
    pub fn row(&mut self, count: usize, what: &str) -> Result<Vec<f64>, Fault> {
        let text = self.ahead.map_or("", |(_, text)| text);
        let numbers: Vec<f64> = words(text).take(count).map_while(parse_plain).collect();
        if numbers.len() < count {
            return Err(self.unexpected(what));
        }
        self.advance();
        Ok(numbers)
    }

    pub fn number(&mut self, what: &str) -> Result<f64, Fault> {
        Ok(self.row(1, what)?[0])
    }

    pub fn count(&mut self, of: &str, most: usize) -> Result<usize, Fault> {
        let count = self.number(&format!("the number of {of}"))?;
        if count.fract() != 0.0 || !(1.0..=most as f64).contains(&count) {
            return Err(self.fault(format!("the number of {of} must be from 1 to {most}")));
        }
        Ok(count as usize)
    }

    /// Exactly `count` numbers, over as many lines as they take.
    pub fn numbers(&mut self, count: usize, what: &str) -> Result<Vec<f64>, Fault> {
        let mut numbers = Vec::new();
        while numbers.len() < count {
            let (before, text) = (numbers.len(), self.ahead.map_or("", |(_, text)| text));
            let text = text.split(['$', '!']).next().unwrap_or_default();
            numbers.extend(words(text).map_while(parse_plain).take(count - before + 1));
            let stopped_early =
                numbers.len() < count && words(text).count() > numbers.len() - before;
            if numbers.len() == before || numbers.len() > count || stopped_early {
                return Err(self.unexpected(&format!("{} more {what}", count - before)));
            }
            self.advance();
        }
        Ok(numbers)
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    (text.split(|c: char| c.is_whitespace() || c == ',')).filter(|word| !word.is_empty())
}
