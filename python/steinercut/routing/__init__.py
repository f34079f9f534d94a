"""What is to be driven, in numbers and arrays: the tasks that problems give to engines."""
