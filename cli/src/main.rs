//! The `vitrine` command.

mod check;
mod config_file;
mod demo;
mod dev;
mod export;
mod http_client;
mod listen;
mod pictures;
mod serve;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Museum collection search for any web page.
#[derive(Parser)]
#[command(name = "vitrine", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a demo museum page, with a repository and the Worker behind it
    #[command(after_help = "Example:\n  vitrine demo objects.jsonl --port 8080")]
    Demo(demo::Args),
    /// Run the Worker in workerd on loopback, serving the API and the widget
    #[command(after_help = "Example:\n  vitrine dev --config vitrine.toml --port 8787")]
    Dev(dev::Args),
    /// Try each source, and say what is wrong and how to mend it
    #[command(after_help = "Example:\n  vitrine check --config vitrine.toml --query portrait")]
    Check(check::Args),
    /// Run an iBase REST server over a collection file, at /search
    #[command(after_help = "Example:\n  vitrine serve objects.jsonl --port 8081")]
    Serve(serve::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Demo(args) => listen::block_on(demo::run(args)),
        Command::Dev(args) => listen::block_on(dev::run(args)),
        Command::Check(args) => check::run(&args),
        Command::Serve(args) => listen::block_on(serve::run(args)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
