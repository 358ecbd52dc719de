//! Flies one run of a study, then its whole campaign.
//!
//! cargo run --release --example library -- examples/ferry/martin.toml out

use foilborne::Study;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [study, folder] = arguments.as_slice() else {
        return Err("give a study file and a results folder".into());
    };
    let study = Study::load(study)?;

    let run = study.fly(0, 0)?;
    println!(
        "the first run {} after {} s",
        run.outcome(),
        run.exposure_s()
    );
    if let Some(rms) = run.metric("accel_z_rms_g") {
        println!("its vertical acceleration was {rms:.3} g RMS");
    }

    let conditions = study.condition_count();
    let results = study.run(folder)?;
    let passed = (0..conditions).filter(|&index| results.verdict(index) == Some("pass"));
    println!("{} of {conditions} conditions pass", passed.count());
    Ok(())
}
