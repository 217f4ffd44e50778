;; expect: fails gallery
;; racket: no
;; Only the opaque module can make a picture.
(module pictures
  (provide [picture? (any . -> . bool?)] [blank (-> picture?)] [width (picture? . -> . int?)])
  (struct picture (pixels)))
(module gallery
  (provide [how-many (int? . -> . num?)])
  (require pictures)
  (define (how-many wall) (/ wall (width (blank)))))
