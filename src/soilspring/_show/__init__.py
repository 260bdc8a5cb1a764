"""`plot` and `report`: the figure and the page that suit whatever a user holds."""
