// The public items of ludoforge_proto. Written by generate.py.

use ludoforge_proto::trace as _;

use ludoforge_proto::trace::traceparent as _;
const _: () = { fn f(a: &tracing::Span) -> String { ludoforge_proto::trace::traceparent(a) } };

use ludoforge_proto::trace::continue_trace as _;
const _: () = { fn f(a: &tracing::Span, b: String) { ludoforge_proto::trace::continue_trace(a, b) } };

use ludoforge_proto::v1 as _;

use ludoforge_proto::v1::cluster_client as _;

use ludoforge_proto::v1::cluster_client::ClusterClient as _;

use ludoforge_proto::v1::cluster_server as _;

use ludoforge_proto::v1::cluster_server::Cluster as _;

use ludoforge_proto::v1::cluster_server::ClusterServer as _;

use ludoforge_proto::v1::cluster_server::SERVICE_NAME as _;

use ludoforge_proto::v1::dungeons_client as _;

use ludoforge_proto::v1::dungeons_client::DungeonsClient as _;

use ludoforge_proto::v1::dungeons_server as _;

use ludoforge_proto::v1::dungeons_server::Dungeons as _;

use ludoforge_proto::v1::dungeons_server::DungeonsServer as _;

use ludoforge_proto::v1::dungeons_server::SERVICE_NAME as _;

use ludoforge_proto::v1::export_part as _;

use ludoforge_proto::v1::export_part::Part as _;
const _: () = { fn f(x: &ludoforge_proto::v1::export_part::Part) { match x { ludoforge_proto::v1::export_part::Part::Chunk { 0: _0 } => { is::<ludoforge_proto::v1::FileChunk>(_0); } ludoforge_proto::v1::export_part::Part::Summary { 0: _0 } => { is::<ludoforge_proto::v1::ExportSummary>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::export_part::Part: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::jobs_client as _;

use ludoforge_proto::v1::jobs_client::JobsClient as _;

use ludoforge_proto::v1::jobs_server as _;

use ludoforge_proto::v1::jobs_server::Jobs as _;

use ludoforge_proto::v1::jobs_server::JobsServer as _;

use ludoforge_proto::v1::jobs_server::SERVICE_NAME as _;

use ludoforge_proto::v1::ships_client as _;

use ludoforge_proto::v1::ships_client::ShipsClient as _;

use ludoforge_proto::v1::ships_server as _;

use ludoforge_proto::v1::ships_server::Ships as _;

use ludoforge_proto::v1::ships_server::ShipsServer as _;

use ludoforge_proto::v1::ships_server::SERVICE_NAME as _;

use ludoforge_proto::v1::weapons_client as _;

use ludoforge_proto::v1::weapons_client::WeaponsClient as _;

use ludoforge_proto::v1::weapons_server as _;

use ludoforge_proto::v1::weapons_server::Weapons as _;

use ludoforge_proto::v1::weapons_server::WeaponsServer as _;

use ludoforge_proto::v1::weapons_server::SERVICE_NAME as _;

use ludoforge_proto::v1::weapons_design_client as _;

use ludoforge_proto::v1::weapons_design_client::WeaponsDesignClient as _;

use ludoforge_proto::v1::weapons_design_server as _;

use ludoforge_proto::v1::weapons_design_server::WeaponsDesign as _;

use ludoforge_proto::v1::weapons_design_server::WeaponsDesignServer as _;

use ludoforge_proto::v1::weapons_design_server::SERVICE_NAME as _;

use ludoforge_proto::v1::from_worker as _;

use ludoforge_proto::v1::from_worker::Message as _;
const _: () = { fn f(x: &ludoforge_proto::v1::from_worker::Message) { match x { ludoforge_proto::v1::from_worker::Message::Hello { 0: _0 } => { is::<ludoforge_proto::v1::Hello>(_0); } ludoforge_proto::v1::from_worker::Message::Answer { 0: _0 } => { is::<ludoforge_proto::v1::Answer>(_0); } ludoforge_proto::v1::from_worker::Message::Leaving { 0: _0 } => { is::<ludoforge_proto::v1::Leaving>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::from_worker::Message: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::to_worker as _;

use ludoforge_proto::v1::to_worker::Message as _;
const _: () = { fn f(x: &ludoforge_proto::v1::to_worker::Message) { match x { ludoforge_proto::v1::to_worker::Message::Welcome { 0: _0 } => { is::<ludoforge_proto::v1::Welcome>(_0); } ludoforge_proto::v1::to_worker::Message::Batch { 0: _0 } => { is::<ludoforge_proto::v1::Batch>(_0); } ludoforge_proto::v1::to_worker::Message::Revoke { 0: _0 } => { is::<u64>(_0); } ludoforge_proto::v1::to_worker::Message::Forget { 0: _0 } => { is::<u64>(_0); } _ => {} } } };
implements!(ludoforge_proto::v1::to_worker::Message: Send + Sync + Clone + PartialEq + std::fmt::Debug);

use ludoforge_proto::v1::work_client as _;

use ludoforge_proto::v1::work_client::WorkClient as _;

use ludoforge_proto::v1::work_server as _;

use ludoforge_proto::v1::work_server::Work as _;

use ludoforge_proto::v1::work_server::WorkServer as _;

use ludoforge_proto::v1::work_server::SERVICE_NAME as _;

use ludoforge_proto::v1::ListWorkersRequest as _;
implements!(ludoforge_proto::v1::ListWorkersRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListWorkersResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ListWorkersResponse) { match x { ludoforge_proto::v1::ListWorkersResponse { workers: _workers, .. } => { is::<Vec<ludoforge_proto::v1::Worker>>(_workers); } } } };
implements!(ludoforge_proto::v1::ListWorkersResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Worker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Worker) { match x { ludoforge_proto::v1::Worker { id: _id, name: _name, address: _address, threads: _threads, simd: _simd, connected_seconds: _connected_seconds, batches: _batches, evaluations: _evaluations, utilisation: _utilisation, note: _note, evaluators: _evaluators, .. } => { is::<u64>(_id); is::<String>(_name); is::<String>(_address); is::<u32>(_threads); is::<String>(_simd); is::<f64>(_connected_seconds); is::<u32>(_batches); is::<u64>(_evaluations); is::<f64>(_utilisation); is::<String>(_note); is::<Vec<String>>(_evaluators); } } } };
implements!(ludoforge_proto::v1::Worker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::RotateTokenRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::RotateTokenRequest) { match x { ludoforge_proto::v1::RotateTokenRequest { role: _role, grace_seconds: _grace_seconds, .. } => { is::<i32>(_role); is::<u32>(_grace_seconds); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::RotateTokenRequest) -> ludoforge_proto::v1::Role { <ludoforge_proto::v1::RotateTokenRequest>::role(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_proto::v1::RotateTokenRequest, b: ludoforge_proto::v1::Role) { <ludoforge_proto::v1::RotateTokenRequest>::set_role(a, b) } };
implements!(ludoforge_proto::v1::RotateTokenRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::RotateTokenResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::RotateTokenResponse) { match x { ludoforge_proto::v1::RotateTokenResponse { access_file: _access_file, .. } => { is::<String>(_access_file); } } } };
implements!(ludoforge_proto::v1::RotateTokenResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Role as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Role) { match x { ludoforge_proto::v1::Role::Unspecified {} => {} ludoforge_proto::v1::Role::Operator {} => {} ludoforge_proto::v1::Role::Worker {} => {} ludoforge_proto::v1::Role::Player {} => {} _ => {} } } };
const _: () = { fn f() { is::<[ludoforge_proto::v1::Role; 3]>(&<ludoforge_proto::v1::Role>::ALL) } };
const _: () = { fn f(a: ludoforge_proto::v1::Role) -> &'static str { <ludoforge_proto::v1::Role>::name(a) } };
const _: () = { const fn f(a: i32) -> bool { <ludoforge_proto::v1::Role>::is_valid(a) } };
const _: () = { fn f(a: i32) -> Option<ludoforge_proto::v1::Role> { <ludoforge_proto::v1::Role>::from_i32(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Role) -> &'static str { <ludoforge_proto::v1::Role>::as_str_name(a) } };
const _: () = { fn f(a: &str) -> Option<ludoforge_proto::v1::Role> { <ludoforge_proto::v1::Role>::from_str_name(a) } };
implements!(ludoforge_proto::v1::Role: Send + Sync + Clone + std::fmt::Debug + PartialEq + PartialOrd + Ord + Default + TryFrom<i32, Error = prost::UnknownEnumValue>);
implements!(i32: From<ludoforge_proto::v1::Role>);

use ludoforge_proto::v1::DungeonsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsPlayer) { match x { ludoforge_proto::v1::DungeonsPlayer { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::DungeonsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsOffer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsOffer) { match x { ludoforge_proto::v1::DungeonsOffer { number: _number, shapes: _shapes, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::DungeonsShape>>(_shapes); } } } };
implements!(ludoforge_proto::v1::DungeonsOffer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsShape as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsShape) { match x { ludoforge_proto::v1::DungeonsShape { number: _number, rooms: _rooms, path_rooms: _path_rooms, plan: _plan, svg: _svg, .. } => { is::<u32>(_number); is::<u32>(_rooms); is::<u32>(_path_rooms); is::<Vec<String>>(_plan); is::<String>(_svg); } } } };
implements!(ludoforge_proto::v1::DungeonsShape: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsChoice as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsChoice) { match x { ludoforge_proto::v1::DungeonsChoice { job: _job, player: _player, offer: _offer, shape: _shape, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_offer); is::<u32>(_shape); } } } };
implements!(ludoforge_proto::v1::DungeonsChoice: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRandom as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRandom) { match x { ludoforge_proto::v1::DungeonsRandom { job: _job, player: _player, offer: _offer, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_offer); } } } };
implements!(ludoforge_proto::v1::DungeonsRandom: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsMapNumber as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsMapNumber) { match x { ludoforge_proto::v1::DungeonsMapNumber { job: _job, player: _player, map: _map, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_map); } } } };
implements!(ludoforge_proto::v1::DungeonsMapNumber: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsMap as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsMap) { match x { ludoforge_proto::v1::DungeonsMap { number: _number, personalised: _personalised, rooms: _rooms, predicted: _predicted, evaluations: _evaluations, rating: _rating, plan: _plan, svg: _svg, tiled_json: _tiled_json, tileset_png: _tileset_png, .. } => { is::<u32>(_number); is::<bool>(_personalised); is::<u32>(_rooms); is::<f64>(_predicted); is::<u32>(_evaluations); is::<Option<u32>>(_rating); is::<Vec<String>>(_plan); is::<String>(_svg); is::<String>(_tiled_json); is::<bytes::Bytes>(_tileset_png); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::DungeonsMap) -> u32 { <ludoforge_proto::v1::DungeonsMap>::rating(a) } };
implements!(ludoforge_proto::v1::DungeonsMap: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRating as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRating) { match x { ludoforge_proto::v1::DungeonsRating { job: _job, player: _player, map: _map, rating: _rating, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_map); is::<u32>(_rating); } } } };
implements!(ludoforge_proto::v1::DungeonsRating: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsRated as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsRated) { match x { ludoforge_proto::v1::DungeonsRated { ratings: _ratings, .. } => { is::<u32>(_ratings); } } } };
implements!(ludoforge_proto::v1::DungeonsRated: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsHistory as _;
const _: () = { fn f(x: &ludoforge_proto::v1::DungeonsHistory) { match x { ludoforge_proto::v1::DungeonsHistory { json: _json, .. } => { is::<String>(_json); } } } };
implements!(ludoforge_proto::v1::DungeonsHistory: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DungeonsForgotten as _;
implements!(ludoforge_proto::v1::DungeonsForgotten: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::SubmitRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::SubmitRequest) { match x { ludoforge_proto::v1::SubmitRequest { job: _job, name: _name, priority: _priority, request_id: _request_id, .. } => { is::<String>(_job); is::<String>(_name); is::<i32>(_priority); is::<String>(_request_id); } } } };
implements!(ludoforge_proto::v1::SubmitRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::JobRequest as _;
const _: () = { fn f(x: &ludoforge_proto::v1::JobRequest) { match x { ludoforge_proto::v1::JobRequest { id: _id, .. } => { is::<String>(_id); } } } };
implements!(ludoforge_proto::v1::JobRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListJobsRequest as _;
implements!(ludoforge_proto::v1::ListJobsRequest: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ListJobsResponse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ListJobsResponse) { match x { ludoforge_proto::v1::ListJobsResponse { jobs: _jobs, .. } => { is::<Vec<ludoforge_proto::v1::Job>>(_jobs); } } } };
implements!(ludoforge_proto::v1::ListJobsResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::DeleteResponse as _;
implements!(ludoforge_proto::v1::DeleteResponse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Job as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Job) { match x { ludoforge_proto::v1::Job { id: _id, name: _name, kind: _kind, state: _state, priority: _priority, submitted_at: _submitted_at, seconds: _seconds, generations: _generations, planned_generations: _planned_generations, evaluations: _evaluations, failures: _failures, best_fitness: _best_fitness, queued_tasks: _queued_tasks, running_tasks: _running_tasks, note: _note, last_failure: _last_failure, .. } => { is::<String>(_id); is::<String>(_name); is::<String>(_kind); is::<i32>(_state); is::<i32>(_priority); is::<i64>(_submitted_at); is::<f64>(_seconds); is::<u64>(_generations); is::<u64>(_planned_generations); is::<u64>(_evaluations); is::<u64>(_failures); is::<Option<f64>>(_best_fitness); is::<u64>(_queued_tasks); is::<u64>(_running_tasks); is::<String>(_note); is::<String>(_last_failure); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Job) -> ludoforge_proto::v1::JobState { <ludoforge_proto::v1::Job>::state(a) } };
const _: () = { fn f<'s>(a: &'s mut ludoforge_proto::v1::Job, b: ludoforge_proto::v1::JobState) { <ludoforge_proto::v1::Job>::set_state(a, b) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Job) -> f64 { <ludoforge_proto::v1::Job>::best_fitness(a) } };
implements!(ludoforge_proto::v1::Job: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ExportPart as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ExportPart) { match x { ludoforge_proto::v1::ExportPart { part: _part, .. } => { is::<Option<ludoforge_proto::v1::export_part::Part>>(_part); } } } };
implements!(ludoforge_proto::v1::ExportPart: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::FileChunk as _;
const _: () = { fn f(x: &ludoforge_proto::v1::FileChunk) { match x { ludoforge_proto::v1::FileChunk { path: _path, data: _data, .. } => { is::<String>(_path); is::<bytes::Bytes>(_data); } } } };
implements!(ludoforge_proto::v1::FileChunk: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ExportSummary as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ExportSummary) { match x { ludoforge_proto::v1::ExportSummary { headline: _headline, suggestion: _suggestion, suggested_arguments: _suggested_arguments, .. } => { is::<String>(_headline); is::<String>(_suggestion); is::<Vec<String>>(_suggested_arguments); } } } };
implements!(ludoforge_proto::v1::ExportSummary: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::JobState as _;
const _: () = { fn f(x: &ludoforge_proto::v1::JobState) { match x { ludoforge_proto::v1::JobState::Unspecified {} => {} ludoforge_proto::v1::JobState::Running {} => {} ludoforge_proto::v1::JobState::Paused {} => {} ludoforge_proto::v1::JobState::Succeeded {} => {} ludoforge_proto::v1::JobState::Failed {} => {} ludoforge_proto::v1::JobState::Cancelled {} => {} _ => {} } } };
const _: () = { fn f() { is::<[ludoforge_proto::v1::JobState; 5]>(&<ludoforge_proto::v1::JobState>::ALL) } };
const _: () = { fn f(a: ludoforge_proto::v1::JobState) -> &'static str { <ludoforge_proto::v1::JobState>::name(a) } };
const _: () = { fn f(a: ludoforge_proto::v1::JobState) -> bool { <ludoforge_proto::v1::JobState>::has_ended(a) } };
const _: () = { const fn f(a: i32) -> bool { <ludoforge_proto::v1::JobState>::is_valid(a) } };
const _: () = { fn f(a: i32) -> Option<ludoforge_proto::v1::JobState> { <ludoforge_proto::v1::JobState>::from_i32(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::JobState) -> &'static str { <ludoforge_proto::v1::JobState>::as_str_name(a) } };
const _: () = { fn f(a: &str) -> Option<ludoforge_proto::v1::JobState> { <ludoforge_proto::v1::JobState>::from_str_name(a) } };
implements!(ludoforge_proto::v1::JobState: Send + Sync + Clone + std::fmt::Debug + PartialEq + PartialOrd + Ord + Default + TryFrom<i32, Error = prost::UnknownEnumValue>);
implements!(i32: From<ludoforge_proto::v1::JobState>);

use ludoforge_proto::v1::ShipsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsPlayer) { match x { ludoforge_proto::v1::ShipsPlayer { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::ShipsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsChoice as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsChoice) { match x { ludoforge_proto::v1::ShipsChoice { job: _job, player: _player, round: _round, hull: _hull, .. } => { is::<String>(_job); is::<String>(_player); is::<u32>(_round); is::<u32>(_hull); } } } };
implements!(ludoforge_proto::v1::ShipsChoice: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsForgotten as _;
implements!(ludoforge_proto::v1::ShipsForgotten: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsRound as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsRound) { match x { ludoforge_proto::v1::ShipsRound { number: _number, hulls: _hulls, weights: _weights, taste_json: _taste_json, lesson: _lesson, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::ShipsHull>>(_hulls); is::<std::collections::HashMap<String, f64>>(_weights); is::<String>(_taste_json); is::<Option<ludoforge_proto::v1::ShipsLesson>>(_lesson); } } } };
implements!(ludoforge_proto::v1::ShipsRound: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsHull as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsHull) { match x { ludoforge_proto::v1::ShipsHull { number: _number, points: _points, weapons: _weapons, thrusters: _thrusters, fitness: _fitness, scores: _scores, svg: _svg, hull_json: _hull_json, genome_json: _genome_json, .. } => { is::<u32>(_number); is::<Vec<ludoforge_proto::v1::ShipsPoint>>(_points); is::<Vec<u32>>(_weapons); is::<Vec<u32>>(_thrusters); is::<f64>(_fitness); is::<std::collections::HashMap<String, f64>>(_scores); is::<String>(_svg); is::<String>(_hull_json); is::<String>(_genome_json); } } } };
implements!(ludoforge_proto::v1::ShipsHull: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsPoint as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsPoint) { match x { ludoforge_proto::v1::ShipsPoint { x: _x, y: _y, .. } => { is::<f64>(_x); is::<f64>(_y); } } } };
implements!(ludoforge_proto::v1::ShipsPoint: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ShipsLesson as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ShipsLesson) { match x { ludoforge_proto::v1::ShipsLesson { steps: _steps, settled: _settled, focus: _focus, .. } => { is::<u32>(_steps); is::<bool>(_settled); is::<Vec<String>>(_focus); } } } };
implements!(ludoforge_proto::v1::ShipsLesson: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsJob as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsJob) { match x { ludoforge_proto::v1::WeaponsJob { job: _job, .. } => { is::<String>(_job); } } } };
implements!(ludoforge_proto::v1::WeaponsJob: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponId as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponId) { match x { ludoforge_proto::v1::WeaponId { job: _job, weapon: _weapon, .. } => { is::<String>(_job); is::<u64>(_weapon); } } } };
implements!(ludoforge_proto::v1::WeaponId: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPlayerName as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPlayerName) { match x { ludoforge_proto::v1::WeaponsPlayerName { job: _job, player: _player, .. } => { is::<String>(_job); is::<String>(_player); } } } };
implements!(ludoforge_proto::v1::WeaponsPlayerName: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsEvent as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsEvent) { match x { ludoforge_proto::v1::WeaponsEvent { job: _job, player: _player, event: _event, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); } } } };
implements!(ludoforge_proto::v1::WeaponsEvent: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsReport as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsReport) { match x { ludoforge_proto::v1::WeaponsReport { job: _job, player: _player, event: _event, uses: _uses, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<Vec<ludoforge_proto::v1::WeaponUse>>(_uses); } } } };
implements!(ludoforge_proto::v1::WeaponsReport: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponUse as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponUse) { match x { ludoforge_proto::v1::WeaponUse { weapon: _weapon, shots: _shots, kills: _kills, player_kills: _player_kills, .. } => { is::<u64>(_weapon); is::<u32>(_shots); is::<u32>(_kills); is::<u32>(_player_kills); } } } };
implements!(ludoforge_proto::v1::WeaponUse: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPickUp as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPickUp) { match x { ludoforge_proto::v1::WeaponsPickUp { job: _job, player: _player, event: _event, weapon: _weapon, slot: _slot, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<u64>(_weapon); is::<u32>(_slot); } } } };
implements!(ludoforge_proto::v1::WeaponsPickUp: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsDiscard as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsDiscard) { match x { ludoforge_proto::v1::WeaponsDiscard { job: _job, player: _player, event: _event, slot: _slot, .. } => { is::<String>(_job); is::<String>(_player); is::<u64>(_event); is::<u32>(_slot); } } } };
implements!(ludoforge_proto::v1::WeaponsDiscard: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsArchivePage as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsArchivePage) { match x { ludoforge_proto::v1::WeaponsArchivePage { job: _job, player_killers: _player_killers, after: _after, .. } => { is::<String>(_job); is::<bool>(_player_killers); is::<u64>(_after); } } } };
implements!(ludoforge_proto::v1::WeaponsArchivePage: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsPlayer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsPlayer) { match x { ludoforge_proto::v1::WeaponsPlayer { present: _present, slots: _slots, last_event: _last_event, .. } => { is::<bool>(_present); is::<Vec<ludoforge_proto::v1::Weapon>>(_slots); is::<u64>(_last_event); } } } };
implements!(ludoforge_proto::v1::WeaponsPlayer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::Weapon as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Weapon) { match x { ludoforge_proto::v1::Weapon { id: _id, source: _source, parents: _parents, generation: _generation, fitness: _fitness, shots: _shots, kills: _kills, player_kills: _player_kills, genome_json: _genome_json, .. } => { is::<u64>(_id); is::<String>(_source); is::<Vec<u64>>(_parents); is::<u32>(_generation); is::<u32>(_fitness); is::<u64>(_shots); is::<u64>(_kills); is::<u64>(_player_kills); is::<String>(_genome_json); } } } };
implements!(ludoforge_proto::v1::Weapon: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::WeaponList as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponList) { match x { ludoforge_proto::v1::WeaponList { weapons: _weapons, .. } => { is::<Vec<ludoforge_proto::v1::Weapon>>(_weapons); } } } };
implements!(ludoforge_proto::v1::WeaponList: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::WeaponsStatistics as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsStatistics) { match x { ludoforge_proto::v1::WeaponsStatistics { players: _players, players_present: _players_present, drops: _drops, bred_drops: _bred_drops, pool_drops: _pool_drops, random_drops: _random_drops, pickups: _pickups, shots: _shots, evolved_kills: _evolved_kills, starter_kills: _starter_kills, weapons_held: _weapons_held, starters_held: _starters_held, max_generation: _max_generation, total_generations: _total_generations, mean_generation: _mean_generation, mean_shots: _mean_shots, archived: _archived, player_killers: _player_killers, ballistics: _ballistics, .. } => { is::<u64>(_players); is::<u64>(_players_present); is::<u64>(_drops); is::<u64>(_bred_drops); is::<u64>(_pool_drops); is::<u64>(_random_drops); is::<u64>(_pickups); is::<u64>(_shots); is::<u64>(_evolved_kills); is::<u64>(_starter_kills); is::<u64>(_weapons_held); is::<u64>(_starters_held); is::<u32>(_max_generation); is::<u64>(_total_generations); is::<f64>(_mean_generation); is::<f64>(_mean_shots); is::<u64>(_archived); is::<u64>(_player_killers); is::<Option<ludoforge_proto::v1::WeaponsBallistics>>(_ballistics); } } } };
implements!(ludoforge_proto::v1::WeaponsStatistics: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::WeaponsBallistics as _;
const _: () = { fn f(x: &ludoforge_proto::v1::WeaponsBallistics) { match x { ludoforge_proto::v1::WeaponsBallistics { particles: _particles, frames: _frames, speed: _speed, muzzle_width: _muzzle_width, .. } => { is::<u32>(_particles); is::<u32>(_frames); is::<f64>(_speed); is::<f64>(_muzzle_width); } } } };
implements!(ludoforge_proto::v1::WeaponsBallistics: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug + serde::ser::Serialize);

use ludoforge_proto::v1::FromWorker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::FromWorker) { match x { ludoforge_proto::v1::FromWorker { message: _message, .. } => { is::<Option<ludoforge_proto::v1::from_worker::Message>>(_message); } } } };
implements!(ludoforge_proto::v1::FromWorker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::ToWorker as _;
const _: () = { fn f(x: &ludoforge_proto::v1::ToWorker) { match x { ludoforge_proto::v1::ToWorker { message: _message, .. } => { is::<Option<ludoforge_proto::v1::to_worker::Message>>(_message); } } } };
implements!(ludoforge_proto::v1::ToWorker: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Hello as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Hello) { match x { ludoforge_proto::v1::Hello { release: _release, kinds: _kinds, name: _name, instance: _instance, threads: _threads, simd: _simd, held: _held, evaluators: _evaluators, .. } => { is::<String>(_release); is::<Vec<String>>(_kinds); is::<String>(_name); is::<u64>(_instance); is::<u32>(_threads); is::<String>(_simd); is::<Vec<ludoforge_proto::v1::HeldBatch>>(_held); is::<Vec<String>>(_evaluators); } } } };
implements!(ludoforge_proto::v1::Hello: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::HeldBatch as _;
const _: () = { fn f(x: &ludoforge_proto::v1::HeldBatch) { match x { ludoforge_proto::v1::HeldBatch { id: _id, round: _round, indices: _indices, .. } => { is::<u64>(_id); is::<u64>(_round); is::<Vec<u32>>(_indices); } } } };
implements!(ludoforge_proto::v1::HeldBatch: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Welcome as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Welcome) { match x { ludoforge_proto::v1::Welcome { worker: _worker, .. } => { is::<u64>(_worker); } } } };
implements!(ludoforge_proto::v1::Welcome: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Leaving as _;
implements!(ludoforge_proto::v1::Leaving: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Batch as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Batch) { match x { ludoforge_proto::v1::Batch { id: _id, job: _job, job_file: _job_file, round: _round, seed: _seed, indices: _indices, tasks: _tasks, urgent: _urgent, traceparent: _traceparent, .. } => { is::<u64>(_id); is::<u64>(_job); is::<Option<String>>(_job_file); is::<u64>(_round); is::<u64>(_seed); is::<Vec<u32>>(_indices); is::<Vec<bytes::Bytes>>(_tasks); is::<bool>(_urgent); is::<String>(_traceparent); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Batch) -> &'s str { <ludoforge_proto::v1::Batch>::job_file(a) } };
implements!(ludoforge_proto::v1::Batch: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Answer as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Answer) { match x { ludoforge_proto::v1::Answer { batch: _batch, job: _job, round: _round, outcomes: _outcomes, seconds: _seconds, .. } => { is::<u64>(_batch); is::<u64>(_job); is::<u64>(_round); is::<Vec<ludoforge_proto::v1::Outcome>>(_outcomes); is::<f64>(_seconds); } } } };
implements!(ludoforge_proto::v1::Answer: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::v1::Outcome as _;
const _: () = { fn f(x: &ludoforge_proto::v1::Outcome) { match x { ludoforge_proto::v1::Outcome { index: _index, score: _score, failure: _failure, .. } => { is::<u32>(_index); is::<bytes::Bytes>(_score); is::<Option<String>>(_failure); } } } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::v1::Outcome) -> &'s str { <ludoforge_proto::v1::Outcome>::failure(a) } };
implements!(ludoforge_proto::v1::Outcome: Send + Sync + Clone + PartialEq + prost::Message + Default + std::fmt::Debug);

use ludoforge_proto::Access as _;
const _: () = { fn f(a: &str, b: &str, c: &str, d: &str) -> ludoforge_proto::Access { <ludoforge_proto::Access>::new(a, b, c, d) } };
const _: () = { fn f(a: &std::path::Path) -> Result<ludoforge_proto::Access, ludoforge_kind::input::InputError> { <ludoforge_proto::Access>::read(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::Access) -> String { <ludoforge_proto::Access>::to_toml(a) } };
const _: () = { fn f<'s>(a: &'s ludoforge_proto::Access) -> &'s str { <ludoforge_proto::Access>::address(a) } };
const _: () = { fn f(a: ludoforge_proto::Access, b: Option<&str>) -> Result<ludoforge_proto::Access, ludoforge_kind::input::InputError> { <ludoforge_proto::Access>::at(a, b) } };
const _: () = { fn f(a: ludoforge_proto::Access, b: &str) -> ludoforge_proto::Access { <ludoforge_proto::Access>::with_token(a, b) } };
const _: () = { async fn f<'s>(a: &'s ludoforge_proto::Access) -> Result<ludoforge_proto::Connection, tonic::Status> { <ludoforge_proto::Access>::connect(a).await } };
implements!(ludoforge_proto::Access: Send + Sync + Clone + PartialEq + Eq + serde::ser::Serialize + serde::de::DeserializeOwned);

use ludoforge_proto::Connection as _;
const _: () = { fn f(x: &ludoforge_proto::Connection) { is::<_>(x) } };

use ludoforge_proto::describe as _;
const _: () = { fn f(a: &tonic::Status) -> String { ludoforge_proto::describe(a) } };

use ludoforge_proto::DESCRIPTORS as _;
const _: () = { fn f() { is::<&[u8]>(&ludoforge_proto::DESCRIPTORS) } };

use ludoforge_proto::MAX_TASK_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::MAX_TASK_BYTES) } };

use ludoforge_proto::FULL_BATCH_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::FULL_BATCH_BYTES) } };

use ludoforge_proto::MAX_WORK_MESSAGE_BYTES as _;
const _: () = { fn f() { is::<usize>(&ludoforge_proto::MAX_WORK_MESSAGE_BYTES) } };

use ludoforge_proto::MAX_THREADS as _;
const _: () = { fn f() { is::<u32>(&ludoforge_proto::MAX_THREADS) } };

use ludoforge_proto::HEARTBEAT as _;
const _: () = { fn f() { is::<std::time::Duration>(&ludoforge_proto::HEARTBEAT) } };

use ludoforge_proto::SILENCE as _;
const _: () = { fn f() { is::<std::time::Duration>(&ludoforge_proto::SILENCE) } };

use ludoforge_proto::STOPPING as _;
const _: () = { fn f() { is::<&str>(&ludoforge_proto::STOPPING) } };
