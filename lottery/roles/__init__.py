"""What each person does. These modules ask nothing and print nothing."""
