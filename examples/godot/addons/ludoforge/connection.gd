# The socket to a Ludoforge worker: a line of JSON and then some bytes, each way.
extends Reference

const NEWLINE = 10

var _socket := StreamPeerTCP.new()


# Connects and proves itself. Returns whether that worked.
func open(address: String, key: String) -> bool:
	var parts := address.rsplit(":", true, 1)
	if parts.size() != 2 or _socket.connect_to_host(parts[0], int(parts[1])) != OK:
		return false
	while _socket.get_status() == StreamPeerTCP.STATUS_CONNECTING:
		OS.delay_msec(1)
	if _socket.get_status() != StreamPeerTCP.STATUS_CONNECTED:
		return false

	_socket.set_no_delay(true)
	return _socket.put_data((key + "\n").to_utf8()) == OK


# Waits for a request. Its bytes are under `data`. It is empty once the worker has gone.
func receive() -> Dictionary:
	var line := PoolByteArray()
	while true:
		var next := _socket.get_data(1)
		if next[0] != OK:
			return {}
		if next[1][0] == NEWLINE:
			break
		line.append(next[1][0])

	var request: Dictionary = parse_json(line.get_string_from_utf8())
	request.data = StreamPeerBuffer.new()
	if request.get("bytes", 0) > 0:
		request.data.data_array = _socket.get_data(int(request.bytes))[1]
	return request


func answer(request: Dictionary, fields: Dictionary, bytes := PoolByteArray()) -> void:
	fields.id = int(request.id)
	fields.bytes = bytes.size()
	var message := (to_json(fields) + "\n").to_utf8()
	message.append_array(bytes)
	_socket.put_data(message)
