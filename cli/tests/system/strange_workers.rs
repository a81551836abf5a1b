//! Workers of another release, and workers whose answers are wrong.

use ludoforge_kind::Catalog;
use ludoforge_proto::v1::work_client::WorkClient;
use ludoforge_proto::v1::{Answer, FromWorker, Hello, Outcome, from_worker, to_worker};
use ludoforge_worker::{Config, Worker};
use tokio::sync::mpsc::unbounded_channel;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Code, Status};

use crate::harness::{Cluster, block_on, calm_results, probe};

const RELEASE: &str = env!("LUDOFORGE_RELEASE");

#[test]
fn a_worker_of_another_release_or_with_other_kinds_is_refused() {
    let cluster = Cluster::start();
    let refusal = |release| {
        let config = Config::new(
            cluster.sandbox.path("data/access/worker.toml"),
            Catalog::default(),
            release,
        );
        block_on(Worker::new(config).run(Default::default())).unwrap_err().to_string()
    };
    let message = refusal("0.0.1");
    assert!(message.contains("release 0.0.1") && message.contains(RELEASE), "{message}");
    assert!(refusal(RELEASE).contains("lacks the kind"));
}

/// Joins, answers one batch after `spoil` has had its way, and returns how the coordinator reacts:
/// with an error, or by sending another batch.
async fn answer_once(cluster: &Cluster, spoil: fn(&mut Answer)) -> Result<(), Status> {
    let (outbox, stream) = unbounded_channel();
    let send = |message| outbox.send(FromWorker { message: Some(message) }).unwrap();
    let kinds = cluster.sandbox.kinds();
    send(from_worker::Message::Hello(Hello {
        release: RELEASE.into(),
        kinds,
        threads: 1,
        ..Hello::default()
    }));
    let mut client = WorkClient::new(cluster.access("worker").connect().await?);
    let mut inbox = client.join(UnboundedReceiverStream::new(stream)).await?.into_inner();
    let mut answered = false;
    while let Some(received) = inbox.message().await? {
        let Some(to_worker::Message::Batch(batch)) = received.message else { continue };
        if std::mem::replace(&mut answered, true) {
            send(from_worker::Message::Leaving(Default::default()));
            break;
        }
        let score = 0.5_f64.to_le_bytes().to_vec().into();
        let outcomes = vec![Outcome { index: batch.indices[0], score, failure: None }];
        let mut answer = Answer {
            batch: batch.id,
            job: batch.job,
            round: batch.round,
            outcomes,
            seconds: 0.1,
            ..Answer::default()
        };
        spoil(&mut answer);
        send(from_worker::Message::Answer(answer));
    }
    drop(outbox);
    while inbox.message().await?.is_some() {}
    Ok(())
}

#[test]
fn malformed_answers_are_refused_or_ignored_and_change_nothing() {
    let job = probe(5, 2, 0);
    let cluster = Cluster::start();
    let id = cluster.submit(&job);
    let refused: [fn(&mut Answer); 4] = [
        |answer| answer.outcomes[0].score = vec![1, 2, 3].into(),
        |answer| answer.outcomes[0].score = f64::NAN.to_le_bytes().to_vec().into(),
        |answer| answer.seconds = f64::NAN,
        |answer| answer.seconds = -1.0,
    ];
    for spoil in refused {
        let refusal = block_on(answer_once(&cluster, spoil)).unwrap_err();
        assert!(
            refusal.code() == Code::DataLoss && refusal.message().contains("malformed"),
            "{refusal}"
        );
    }
    let ignored: [fn(&mut Answer); 4] = [
        |answer| answer.outcomes[0].index = u32::MAX,
        |answer| answer.round ^= 1,
        |answer| answer.job ^= 1,
        |answer| {
            answer.outcomes[0].failure = Some("é".repeat(10_000));
            answer.outcomes = vec![answer.outcomes[0].clone(); 10];
        },
    ];
    for spoil in ignored {
        block_on(answer_once(&cluster, spoil)).unwrap();
    }
    let _worker = cluster.worker("");
    assert_eq!(cluster.results(&id), calm_results(&job));
}
