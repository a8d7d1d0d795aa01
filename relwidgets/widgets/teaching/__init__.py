"""What makes a dashboard a lesson: tasks, figures for the theory, and problem sheets."""
