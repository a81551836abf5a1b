# Offers the Ludoforge node in the editor.
tool
extends EditorPlugin


func _enter_tree() -> void:
	add_custom_type("Ludoforge", "Node", preload("server.gd"), null)


func _exit_tree() -> void:
	remove_custom_type("Ludoforge")
