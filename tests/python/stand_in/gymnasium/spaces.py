class Box:
    def __init__(self, low, high, shape=None, dtype=None):
        self.low, self.high, self.dtype = low, high, dtype

    def __contains__(self, x):
        return x.dtype == self.dtype and x.shape == self.low.shape and (self.low <= x).all() and (x <= self.high).all()
