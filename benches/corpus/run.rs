//! Running the provers as whole processes.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

use serde_json::Value;
use wait4::Wait4;

use crate::Arguments;
use crate::rows::{OURS, RIVAL, Row};
use crate::scramble::scrambled;

pub fn all(arguments: &Arguments, files: &[&PathBuf]) -> io::Result<Vec<Row>> {
    let queue = Mutex::new(files.iter());
    let worker = || {
        let mut rows = Vec::new();
        while let Some(file) = queue.lock().ok().and_then(|mut queue| queue.next()) {
            rows.extend(ours(arguments, file)?);
            rows.extend(arguments.cvc5.then(|| rival(arguments, file)).transpose()?);
        }
        io::Result::Ok(rows)
    };
    let mut rows = Vec::new();
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..arguments.jobs).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().unwrap().map(|r| rows.extend(r)))
    })?;
    rows.sort_by(|a, b| a.key().cmp(&b.key()));
    Ok(rows)
}

/// What the command printed, its seconds and its peak megabytes.
fn measure(command: &mut Command) -> io::Result<(String, f64, f64)> {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut said = String::new();
    child.stdout.take().unwrap().read_to_string(&mut said)?;
    let peak = child.wait4()?.rusage.maxrss;
    Ok((said, start.elapsed().as_secs_f64(), peak as f64 / 1e6))
}

fn ours(arguments: &Arguments, file: &Path) -> io::Result<Vec<Row>> {
    let (out, mut query) = (arguments.out.join(Row::of(file, OURS).suite), file.to_owned());
    if let Some(seed) = arguments.scramble.filter(|_| file.extension().is_some_and(|e| e == "smt2"))
    {
        query = out.join(file.file_name().unwrap_or_default());
        fs::create_dir_all(&out)?;
        fs::write(&query, scrambled(&fs::read_to_string(file)?, seed))?;
    }
    let mut command = Command::new(&arguments.binary);
    command.arg("prove").arg(query).args(["--json", "--force", "--jobs", "1", "--out"]).arg(out);
    command.args(["--timeout", &arguments.timeout.to_string(), "--strategy", &arguments.strategy]);
    let (said, seconds, megabytes) = measure(&mut command)?;
    let mut lines: Vec<Value> = said.lines().flat_map(serde_json::from_str).collect();
    if lines.is_empty() {
        lines.push(Value::Null);
    }
    let row = |line: &Value| {
        let mut row = Row { seconds, megabytes, ..Row::of(file, OURS) };
        if lines.len() > 1 {
            row.problem += &format!("#{}", line["goal"].as_str().unwrap_or(""));
        }
        row.status = line["status"].as_str().unwrap_or("crashed").into();
        row.hints = line["hints"].as_array().map_or(0, Vec::len);
        row
    };
    Ok(lines.iter().map(row).collect())
}

fn rival(arguments: &Arguments, file: &Path) -> io::Result<Row> {
    let mut command = Command::new(RIVAL);
    command.args(["--quant-ind", "--conjecture-gen", "--full-saturate-quant"]);
    command.arg(format!("--tlimit={:.0}", arguments.timeout * 1e3)).arg(file);
    let (said, seconds, megabytes) = measure(&mut command)?;
    let status = if said.lines().any(|line| line == "unsat") { "proved" } else { "unknown" };
    Ok(Row { status: status.into(), seconds, megabytes, ..Row::of(file, RIVAL) })
}
