//! Commands, their arguments, flags and choices, as the help lists them.

use crate::{Facts, Program};

pub fn survey(program: &Program) -> Facts {
    let overview = program.output("-h");
    let mut facts = of_help("foilborne", &overview);
    for entry in entries(&overview, "Commands:") {
        let command = entry.split(' ').next().unwrap();
        if command != "help" {
            facts.extend(of_help(command, &program.output(&format!("{command} -h"))));
        }
    }
    facts
}

/// What is listed under a heading, each on one line.
fn entries(help: &str, heading: &str) -> Vec<String> {
    let lines = help.lines().skip_while(|&line| line != heading).skip(1);
    let mut entries: Vec<String> = Vec::new();
    for line in lines.take_while(|line| !line.is_empty()) {
        match entries.last_mut().filter(|_| line.starts_with("       ")) {
            Some(entry) => *entry += &format!("  {}", line.trim()),
            None => entries.push(line.trim().to_owned()),
        }
    }
    entries
}

fn of_help(command: &str, help: &str) -> Facts {
    let mut facts = Facts::new();
    for (place, entry) in entries(help, "Arguments:").iter().enumerate() {
        let name = format!("{command} argument {place}");
        facts.extend(choices(entry).map(|choice| format!("{name} {choice}")));
        facts.insert(name);
    }
    for entry in entries(help, "Options:") {
        let spellings = entry.split("  ").next().unwrap();
        let value = if spellings.contains('<') {
            " VALUE"
        } else {
            ""
        };
        for flag in spellings
            .split([' ', ','])
            .filter(|word| word.starts_with('-'))
        {
            facts.insert(format!("{command} {flag}{value}"));
            facts.extend(choices(&entry).map(|choice| format!("{command} {flag} {choice}")));
        }
    }
    facts
}

fn choices(entry: &str) -> impl Iterator<Item = String> {
    let list = entry
        .split_once("values:")
        .and_then(|(_, rest)| rest.split_once(']'));
    let choices = list.into_iter().flat_map(|(list, _)| list.split(','));
    choices.map(|choice| choice.trim().to_owned())
}
