//! Commands given during a run.

use crate::document::Node;
use crate::problem::Report;
use foilborne_core::craft::{Command, Craft, SensorKind, Signal};
use foilborne_core::{Freedoms, GRAVITY, Ramp};

const COMMAND_KEYS: [&str; 6] = [
    "height",
    "pitch",
    "roll",
    "speed",
    "speed_change",
    "turn_rate",
];

/// New set points, in order of time.
#[derive(Clone, Debug)]
pub struct Schedule(Vec<Order>);

/// One `[[schedule]]` table, in SI units and radians.
#[derive(Clone, Debug)]
pub(super) struct Order {
    line: usize,
    at: f64,
    over: f64,
    height: Option<f64>,
    pitch: Option<f64>,
    roll: Option<f64>,
    speed: Option<f64>,
    speed_change: Option<f64>,
    /// With whether the turn is coordinated.
    turn: Option<(f64, bool)>,
    /// Only in the reaction to a failure.
    throttle: Option<f64>,
}

/// What has been commanded so far, as changes from trim.
#[derive(Clone, Copy, Default)]
struct SetPoints {
    height: f64,
    pitch: f64,
    roll: f64,
    speed: f64,
    turn_rate: f64,
    coordinated: bool,
    throttle: f64,
}

impl SetPoints {
    fn after(self, order: &Order, speed: f64) -> Self {
        let (turn_rate, coordinated) = order.turn.unwrap_or((self.turn_rate, self.coordinated));
        Self {
            height: order.height.unwrap_or(self.height),
            pitch: order.pitch.unwrap_or(self.pitch),
            roll: order.roll.unwrap_or(self.roll),
            speed: order
                .speed
                .map(|new| new - speed)
                .or(order.speed_change)
                .unwrap_or(self.speed),
            turn_rate,
            coordinated,
            throttle: order.throttle.map_or(self.throttle, |left| left - 1.0),
        }
    }

    fn commands(self, speed: f64) -> [(Command, f64); 6] {
        // The bank at which weight and the turn's acceleration add up along the craft's z axis.
        let bank = if self.coordinated {
            libm::atan((speed + self.speed) * self.turn_rate / GRAVITY)
        } else {
            0.0
        };
        [
            (Command::Height, self.height),
            (Command::Pitch, self.pitch),
            (Command::Roll, self.roll + bank),
            (Command::Speed, self.speed),
            (Command::TurnRate, self.turn_rate),
            (Command::Throttle, self.throttle),
        ]
    }
}

impl Schedule {
    pub fn read(list: &Node, duration: f64, report: &mut Report) -> Self {
        let tables = list.items().iter().filter(|table| table.is_table());
        let order = |table: &Node| Order::new(table, (&table["at"], 0.0), duration, report);
        Self(Vec::new()).with(tables.map(order))
    }

    pub(super) fn with(&self, more: impl IntoIterator<Item = Order>) -> Self {
        let mut orders: Vec<Order> = self.0.iter().cloned().chain(more).collect();
        orders.sort_by(|a, b| a.at.total_cmp(&b.at));
        Self(orders)
    }

    /// The ramps of a condition that starts at this speed.
    pub fn ramps(&self, speed: f64) -> Vec<Ramp> {
        self.ramps_with_lines(speed)
            .into_iter()
            .map(|(ramp, _)| ramp)
            .collect()
    }

    fn ramps_with_lines(&self, speed: f64) -> Vec<(Ramp, usize)> {
        let mut ramps = Vec::new();
        let mut before = SetPoints::default();
        for order in &self.0 {
            let after = before.after(order, speed);
            for ((command, old), (_, new)) in before
                .commands(speed)
                .into_iter()
                .zip(after.commands(speed))
            {
                if new != old {
                    ramps.push((
                        Ramp {
                            command,
                            start: order.at,
                            length: order.over,
                            change: new - old,
                        },
                        order.line,
                    ));
                }
            }
            before = after;
        }
        ramps
    }

    /// Checks that the craft can do as it is told, starting from the sweep's lowest speed.
    pub fn check(&self, craft: &Craft, free: Freedoms, slowest: f64, report: &mut Report) {
        if let Some(order) = self.0.iter().find(|order| {
            order
                .speed_change
                .is_some_and(|change| slowest + change <= 0.0)
        }) {
            report.error(order.line, "speed_change would bring the craft to a stop");
        }
        let mut warned = Vec::new();
        for (ramp, line) in self.ramps_with_lines(slowest) {
            if let Some(lack) = lack(craft, free, ramp.command)
                && !warned.contains(&ramp.command)
            {
                report.warning(
                    line,
                    format!("nothing follows this command: the craft has no {lack}"),
                );
                warned.push(ramp.command);
            }
        }
    }
}

impl Order {
    /// To a failure that begins at `start`.
    pub fn reacting(table: &Node, start: f64, duration: f64, report: &mut Report) -> Self {
        Self::new(table, (&table["after"], start), duration, report)
    }

    /// It is given `time` after `start`.
    fn new(table: &Node, (time, start): (&Node, f64), duration: f64, report: &mut Report) -> Self {
        let throttle = table.find("throttle");
        let keys = Vec::from_iter(throttle.map(|_| "throttle").into_iter().chain(COMMAND_KEYS));
        if table.given_of(&keys).next().is_none() {
            let what = throttle.map_or("entry of the schedule", |_| "reaction");
            report
                .error(table, format!("this {what} commands nothing"))
                .help(format!("add any of {}", keys.join(", ")));
        } else if !table["turn_rate"].given {
            report.unwanted(table, &["turn"], "without a turn_rate");
        }
        if table["speed"].given {
            report.unwanted(table, &["speed_change"], "together with speed");
        }
        let at = start + time.number();
        if at >= duration {
            report.error(
                time,
                format!("a command at {at} s comes after the run's end at {duration} s"),
            );
        }
        let angle = |key| table[key].optional().map(f64::to_radians);
        Self {
            line: table.line,
            at,
            over: table["over"].number(),
            height: table["height"].optional(),
            pitch: angle("pitch"),
            roll: angle("roll"),
            speed: table["speed"].optional(),
            speed_change: table["speed_change"].optional(),
            turn: angle("turn_rate").map(|rate| (rate, table["turn"].text() == "coordinated")),
            throttle: throttle.and_then(Node::optional),
        }
    }
}

/// What the craft would need in order to follow a command, if it has no means to.
fn lack(craft: &Craft, free: Freedoms, command: Command) -> Option<&'static str> {
    let blocks = craft
        .autopilot
        .blocks
        .iter()
        .flat_map(|block| &block.inputs);
    let mut terms = craft
        .surfaces
        .iter()
        .flat_map(|surface| &surface.command)
        .chain(blocks);
    let is_fed_forward = terms.any(|term| term.signal == Signal::Command(command));
    let senses = |is_it: fn(SensorKind) -> bool| {
        craft
            .autopilot
            .sensors
            .iter()
            .any(|sensor| is_it(sensor.kind))
    };
    let (can, need) = match command {
        Command::Height => (
            senses(|kind| matches!(kind, SensorKind::Height(_))),
            "height sensor",
        ),
        Command::Pitch => (senses(|kind| kind == SensorKind::Pitch), "pitch sensor"),
        Command::Roll => (senses(|kind| kind == SensorKind::Roll), "roll sensor"),
        Command::Speed => (craft.propulsion.is_some() || !free.0[0], "thruster"),
        Command::Throttle => (free.0[0], "freedom to surge"),
        Command::TurnRate => {
            let steers = |kind| {
                matches!(
                    kind,
                    SensorKind::Heading | SensorKind::YawRate | SensorKind::CrossTrack
                )
            };
            (senses(steers), "heading or yaw_rate sensor")
        }
    };
    (!can && !is_fed_forward).then_some(need)
}
