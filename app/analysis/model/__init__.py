"""What is asked of the answers: the plan, the outcome and the design; and estimates of means."""
