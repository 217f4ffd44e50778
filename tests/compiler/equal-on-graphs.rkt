#lang racket
;; `equal?` takes time in step with the size of the data, however much of it is shared or cyclic.
;; expect: output
;; stdin: 60 100000
;; evaluator: no
;;> '(#t #f)
;;> '(#t #f)
;;> '(#t #f)
;;> '(#t #f)

(define depth (read))
(define size (read))

;; The last leaf is reached only after all the shared parts.
(define ((doubled join) last)
  (join (for/fold ([part '()]) ([level depth]) (join part part)) last))

(define (ring last)
  (let* ([end (box #f)] [items (append (range size) (list end last))])
    (set-box! end items)
    items))

(define (wide-ring last)
  (let ([items (make-vector size 0)])
    (for ([index (in-range 0 size 2)]) (vector-set! items index items))
    (cons items last)))

(for ([make (list (doubled cons) (doubled vector) ring wide-ring)])
  (println (list (equal? (make 1) (make 1)) (equal? (make 1) (make 2)))))
