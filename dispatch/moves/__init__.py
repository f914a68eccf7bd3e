"""Rearranging the board: pre-empting, exchanging, holding, passing and clearing everyone."""
