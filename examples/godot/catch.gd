# Catch five falling balls with a paddle. Play it with the arrow keys, or let Ludoforge.
extends Node2D

const SIZE = Vector2(640, 480)
const BALLS = 5
const PADDLE_SPEED = 420.0
const PADDLE_ROW = 450.0

# A job's `design` and `params` set these.
export var fall_speed := 400.0
export var paddle_width := 100.0

var rng := RandomNumberGenerator.new()
var paddle: float
var ball: Vector2
var drift: float
var steering: float
var caught: int
var dropped: int
var unclaimed_reward: float
var is_human := true


func _ready() -> void:
	reset(OS.get_unix_time())


func _physics_process(delta: float) -> void:
	if is_human:
		steering = Input.get_action_strength("ui_right") - Input.get_action_strength("ui_left")
		update()
	elif is_over():
		return

	paddle = clamp(paddle + steering * PADDLE_SPEED * delta, 0, SIZE.x)
	ball += Vector2(drift, fall_speed) * delta
	if ball.x < 0 or ball.x > SIZE.x:
		drift = -drift

	if ball.y >= PADDLE_ROW:
		var is_caught := abs(ball.x - paddle) <= paddle_width / 2
		caught += int(is_caught)
		unclaimed_reward += 1.0 if is_caught else -abs(ball.x - paddle) / SIZE.x
		dropped += 1
		drop_ball()


func _draw() -> void:
	for shape in shapes():
		draw_rect(shape[0], shape[1])


func drop_ball() -> void:
	ball = Vector2(rng.randf_range(120, SIZE.x - 120), 0)
	drift = rng.randf_range(-80, 80)


func shapes() -> Array:
	return [
		[Rect2(Vector2.ZERO, SIZE), Color("101426")],
		[Rect2(paddle - paddle_width / 2, PADDLE_ROW, paddle_width, 16), Color("facc50")],
		[Rect2(ball - Vector2(8, 16), Vector2(16, 16)), Color("e8eaf0")],
	]


# The rest is what the add-on calls.


func observation_space() -> Dictionary:
	return {"type": "box", "shape": [3]}


func action_space() -> Dictionary:
	return {"type": "discrete", "n": 3}


func reset(episode_seed: int) -> void:
	rng.seed = hash(episode_seed)
	paddle = SIZE.x / 2
	steering = 0
	caught = 0
	dropped = 0
	unclaimed_reward = 0
	drop_ball()


func act(action: Array) -> void:
	is_human = false
	steering = action[0] - 1


func observe() -> Array:
	return [ball.x - paddle, ball.y, drift]


func take_reward() -> float:
	var reward := unclaimed_reward
	unclaimed_reward = 0
	return reward


func is_over() -> bool:
	return dropped >= BALLS


func info() -> Dictionary:
	return {"is_success": caught == BALLS, "caught": caught}


# Headless Godot draws nothing, so this paints a picture for replays, at a quarter of the size.
func render() -> Image:
	var picture := Image.new()
	picture.create(int(SIZE.x / 4), int(SIZE.y / 4), false, Image.FORMAT_RGB8)
	for shape in shapes():
		var patch := Image.new()
		patch.create(int(ceil(shape[0].size.x / 4)), int(shape[0].size.y / 4), false, Image.FORMAT_RGB8)
		patch.fill(shape[1])
		picture.blit_rect(patch, Rect2(Vector2.ZERO, patch.get_size()), shape[0].position / 4)
	return picture
