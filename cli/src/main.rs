//! The `vitrine` command.

mod any_source;
mod build;
mod check;
mod cloudflare;
mod config_file;
mod demo;
mod dev;
mod export;
mod folder;
mod harvest;
mod hash;
mod http_client;
mod init;
mod installed;
mod listen;
mod pictures;
mod plan;
mod progress;
mod publish;
mod read;
mod search;
mod serve;
mod shell;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Reading an export is mostly small allocations, on every core.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Museum collection search for any web page.
#[derive(Parser)]
#[command(name = "vitrine", version, after_help = "Example:\n  vitrine demo")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show a demo museum page, with a repository and the Worker behind it
    #[command(after_help = "Example:\n  vitrine demo objects.jsonl --port 8080")]
    Demo(demo::Args),
    /// Write a folder to deploy to Cloudflare, for a repository or an export
    #[command(
        after_help = "Example:\n  vitrine init search --url http://repository.museum.example/searchpath"
    )]
    Init(init::Args),
    /// Write a static search site from an export: index, widget and page
    #[command(after_help = "Example:\n  vitrine build objects.csv --out public/collection")]
    Build(build::Args),
    /// Harvest or read again, say what changed, deploy the folder with wrangler, and try the result
    #[command(after_help = "Example:\n  vitrine publish search")]
    Publish(publish::Args),
    /// Print an export's items as Vitrine understands them, one JSON object a line
    #[command(after_help = "Example:\n  vitrine read objects.xlsx | head -1")]
    Read(export::Args),
    /// Print the whole plan for an export as a vitrine.toml: what each column is for, and what is held back
    #[command(after_help = "Example:\n  vitrine plan objects.csv --out vitrine.toml")]
    Plan(plan::Args),
    /// Search a built site or a running Worker
    #[command(
        after_help = "Example:\n  vitrine search public/collection harbour --filter type=Paintings --json"
    )]
    Search(search::Args),
    /// Run the Worker in workerd on loopback, serving the API and the widget
    #[command(after_help = "Example:\n  vitrine dev --config vitrine.toml --port 8787")]
    Dev(dev::Args),
    /// Try each source, or a deployed Worker, and say what is wrong and how to mend it
    #[command(
        after_help = "Example:\n  vitrine check --config vitrine.toml --query portrait\n  vitrine check --url https://search.museum.example"
    )]
    Check(check::Args),
    /// Run an iBase REST server over a collection file, at /search
    #[command(after_help = "Example:\n  vitrine serve objects.jsonl --port 8081")]
    Serve(serve::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Demo(args) => listen::block_on(demo::run(args)),
        Command::Init(args) => init::run(&args),
        Command::Build(args) => build::run(&args),
        Command::Publish(args) => publish::run(&args),
        Command::Read(args) => read::run(&args),
        Command::Plan(args) => plan::run(&args),
        Command::Search(args) => search::run(&args),
        Command::Dev(args) => listen::block_on(dev::run(args)),
        Command::Check(args) => check::run(&args),
        Command::Serve(args) => listen::block_on(serve::run(args)),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // As when piped to `head`.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
