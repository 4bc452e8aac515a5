"""The page that shows a results folder and checks the paper's claims against it."""
