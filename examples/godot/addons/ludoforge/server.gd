# Lets a Ludoforge worker play many copies of a scene. With no worker, it shows one to play.
extends Node

const Connection = preload("connection.gd")
const PROTOCOL = 1
const METHODS = ["observation_space", "action_space", "reset", "act", "observe", "take_reward", "is_over"]

# The game. Its root has the `METHODS`, and may have `info` and `render`.
export var game_scene: PackedScene
# The physics frames that pass after each action. With 0, `act` must do the whole step itself.
export var physics_frames := 1

var _worker := Connection.new()
var _design := {}
var _copies := []
# A request whose actions have been taken, and the frames until it can be answered.
var _pending := {}
var _frames_left := 0


func _ready() -> void:
	var address := OS.get_environment("LUDOFORGE_SOCKET")
	if address == "":
		set_physics_process(false)
		add_child(game_scene.instance())
	elif not _worker.open(address, OS.get_environment("LUDOFORGE_SOCKET_KEY")):
		printerr("Cannot connect to the Ludoforge worker at ", address)
		_quit(1)


# This runs before the copies' own, so they get exactly `physics_frames` for each action.
func _physics_process(_delta: float) -> void:
	_frames_left -= 1
	while _frames_left <= 0:
		if not _pending.empty():
			_finish_step(_pending)
			_pending = {}

		var request := _worker.receive()
		if request.empty():
			_quit(0)
			return
		elif request.has("open"):
			_worker.answer(request, _open(request))
		elif request.has("render"):
			_render(request)
		elif request.has("step"):
			_begin_step(request)
		else:
			_worker.answer(request, {"error": "this is a game, for `environment` jobs"})


func _quit(status: int) -> void:
	set_physics_process(false)
	OS.exit_code = status
	get_tree().quit()


func _open(request: Dictionary) -> Dictionary:
	if request.protocol != PROTOCOL:
		return {"error": "the worker is of a later release; copy its add-on into the project"}

	if _copies.empty() or to_json(request.open) != to_json(_design):
		for viewport in get_children():
			viewport.free()
		_copies.clear()
		_design = request.open

		var fault := _fault_of_scene()
		if fault != "":
			return {"error": fault}
		_add_copy()

	var game: Node = _copies[0]
	return {"observation_space": game.observation_space(), "action_space": game.action_space()}


func _fault_of_scene() -> String:
	if game_scene == null:
		return "the Ludoforge node has no `game_scene`; choose one in the inspector"

	var game := game_scene.instance()
	var fault := ""
	for method in METHODS:
		if not game.has_method(method):
			fault = "the game's root has no method `%s`; add it" % method
	for property in _design:
		if not property in game:
			fault = "the game's root has no variable `%s`; add it, or take it out of the job" % property
	game.free()
	return fault


# A viewport gives each copy a physics world of its own.
func _add_copy() -> void:
	var game := game_scene.instance()
	for property in _design:
		game.set(property, _design[property])

	var viewport := Viewport.new()
	viewport.own_world = true
	viewport.add_child(game)
	add_child(viewport)
	_copies.append(game)


func _begin_step(request: Dictionary) -> void:
	var data: StreamPeerBuffer = request.data
	var count := int(request.step)
	request.stepped = []
	for _row in count:
		request.stepped.append(data.get_u32())

	var action_size: int = data.get_available_bytes() / 4 / int(max(count, 1))
	for copy in request.stepped:
		var action := []
		for _number in action_size:
			action.append(data.get_float())
		_copies[copy].act(action)

	for reset in request.get("reset", []):
		while _copies.size() <= reset[0]:
			_add_copy()
	_pending = request
	_frames_left = physics_frames


func _finish_step(request: Dictionary) -> void:
	var data := StreamPeerBuffer.new()
	var ended := []
	for copy in request.stepped:
		var game: Node = _copies[copy]
		data.put_double(game.take_reward())
		if game.is_over() or float(copy) in request.get("last", []):
			ended.append({"copy": copy, "info": game.info() if game.has_method("info") else {}})

	var observed: Array = request.stepped.duplicate()
	for reset in request.get("reset", []):
		_copies[int(reset[0])].reset(int(reset[1]))
		observed.append(int(reset[0]))
	for copy in observed:
		for number in _copies[copy].observe():
			data.put_float(number)
	_worker.answer(request, {"ended": ended}, data.data_array)


func _render(request: Dictionary) -> void:
	var game: Node = _copies[int(request.render)]
	if not game.has_method("render"):
		_worker.answer(request, {})
		return

	var picture: Image = game.render()
	picture.convert(Image.FORMAT_RGB8)
	_worker.answer(request, {"width": picture.get_width()}, picture.get_data())
