"""The tow rotation: whose turn it is, and what each company answered."""
