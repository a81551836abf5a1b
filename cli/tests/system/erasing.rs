//! What is deleted leaves the data folder.

use crate::harness::{Cluster, calm_results, probe};

#[test]
fn deleting_a_job_frees_its_disk_at_once_and_leaves_later_jobs_whole() {
    let cluster = Cluster::start();
    let large = cluster.submit(&(probe(20, 1, 0) + "runs = 2\nprobe.payload_bytes = 500000"));
    cluster.client(&format!("export {large} --out large")).ok();
    let later = probe(4, 5, 0) + "probe.payload_bytes = 20000";
    let kept = cluster.submit(&later);
    cluster.client(&format!("export {kept} --out early")).ok();
    cluster.client(&format!("cancel {large}")).ok();
    assert!(cluster.stored_bytes().len() > 20_000_000);

    cluster.client(&format!("delete {large}")).ok();
    assert!(cluster.stored_bytes().len() < 1_500_000);
    cluster.sandbox.run("backup --data data --out checked").ok();
    let _worker = cluster.worker("--threads 1");
    assert_eq!(cluster.results(&kept), calm_results(&later));
}
