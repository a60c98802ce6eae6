//! What the commands that keep running have in common: a port, and a way to be stopped.

use std::net::IpAddr;

use anyhow::{Context, Result};
use tokio::net::TcpListener;

pub const LOOPBACK: IpAddr = IpAddr::V4(std::net::Ipv4Addr::LOCALHOST);

/// Runs `command` until it ends, or until SIGINT or SIGTERM drops it.
pub fn block_on(command: impl Future<Output = Result<()>>) -> Result<()> {
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(async {
        tokio::select! {
            biased;
            stopped = stop_signal() => stopped,
            outcome = command => outcome,
        }
    });
    runtime.shutdown_background();
    outcome
}

#[cfg(unix)]
async fn stop_signal() -> Result<()> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    tokio::select! {
        _ = interrupt.recv() => Ok(()),
        _ = terminate.recv() => Ok(()),
    }
}

#[cfg(not(unix))]
async fn stop_signal() -> Result<()> {
    Ok(tokio::signal::ctrl_c().await?)
}

/// The listener, and its origin. Port 0 takes any free port.
pub async fn bind(host: IpAddr, port: u16) -> Result<(TcpListener, String)> {
    let listener = TcpListener::bind((host, port))
        .await
        .with_context(|| format!("cannot listen on port {port}; choose another with --port"))?;
    let origin = format!("http://{}", listener.local_addr()?);
    Ok((listener, origin))
}
