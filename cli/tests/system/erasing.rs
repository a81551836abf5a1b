//! What is deleted or forgotten leaves the data folder.

use std::fs;

use ludoforge_proto::v1::dungeons_client::DungeonsClient;
use ludoforge_proto::v1::{DungeonsPlayer, DungeonsRandom};

use crate::harness::{Cluster, block_on, calm_results, probe};

/// Every file at the top of the data folder, end to end.
fn stored_bytes(cluster: &Cluster) -> Vec<u8> {
    let files = fs::read_dir(cluster.sandbox.path("data")).unwrap();
    files.flat_map(|file| fs::read(file.unwrap().path()).unwrap_or_default()).collect()
}

#[test]
fn deleting_a_job_frees_its_disk_at_once_and_leaves_later_jobs_whole() {
    let cluster = Cluster::start();
    let large = cluster.submit(&(probe(20, 1, 0) + "runs = 2\nprobe.payload_bytes = 500000"));
    cluster.client(&format!("export {large} --out large")).ok();
    let later = probe(4, 5, 0) + "probe.payload_bytes = 20000";
    let kept = cluster.submit(&later);
    cluster.client(&format!("export {kept} --out early")).ok();
    cluster.client(&format!("cancel {large}")).ok();
    assert!(stored_bytes(&cluster).len() > 20_000_000);

    cluster.client(&format!("delete {large}")).ok();
    assert!(stored_bytes(&cluster).len() < 1_500_000);
    cluster.sandbox.run("backup --data data --out checked").ok();
    let _worker = cluster.worker("--threads 1");
    assert_eq!(cluster.results(&kept), calm_results(&later));
}

#[test]
fn forgotten_players_and_those_of_a_deleted_job_leave_no_trace() {
    const PLAYERS: u32 = 60;
    let cluster = Cluster::start();
    let job = cluster.submit("kind = 'dungeons'\ndungeons.mode = 'live'");
    let name = |number: u32| format!("player-{number}@example.org");
    let traces = || {
        let stored = String::from_utf8_lossy(&stored_bytes(&cluster)).into_owned();
        (0..PLAYERS).filter(|&number| stored.contains(&name(number))).collect::<Vec<_>>()
    };

    block_on(async {
        let mut service = DungeonsClient::new(cluster.access("player").connect().await.unwrap());
        // Records that grow in turn move from page to page, and leave copies behind.
        for offer in 1..=3 {
            for player in (0..PLAYERS).map(name) {
                service
                    .randomise(DungeonsRandom { job: job.clone(), player, offer })
                    .await
                    .unwrap();
            }
        }
        for player in (0..PLAYERS).step_by(2).map(name) {
            service.forget(DungeonsPlayer { job: job.clone(), player }).await.unwrap();
        }
    });
    assert_eq!(traces(), Vec::from_iter((1..PLAYERS).step_by(2)));

    cluster.client(&format!("cancel {job}")).ok();
    cluster.client(&format!("delete {job}")).ok();
    assert_eq!(traces(), [0; 0]);
}
