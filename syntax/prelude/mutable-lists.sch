;; `compatibility/mlist`: lists of mutable pairs.

(define-inline (mlist . items) (list->mlist items))

(define-inline (list->mlist items)
  (%expect 'list->mlist [items list?])
  (%onto-mlist items '()))

(define (%onto-mlist items tail)
  (if (pair? items) (mcons (car items) (%onto-mlist (cdr items) tail)) tail))

;; One walker goes twice as fast as the other, and meets it if the list is a ring.
(define (mlist? value)
  (let loop ([fast value] [slow value] [both-move? #f])
    (if (mpair? fast)
        (let ([fast (mcdr fast)] [slow (if both-move? (mcdr slow) slow)])
          (and (not (eq? fast slow)) (loop fast slow (not both-move?))))
        (null? fast))))

(define-inline (%mlist-items who items)
  (%expect who [items mlist?])
  (let loop ([items items])
    (if (mpair? items) (cons (mcar items) (loop (mcdr items))) '())))

(define-inline (mlist->list items) (%mlist-items 'mlist->list items))

(define-inline (mlength items)
  (%expect 'mlength [items mlist?])
  (let loop ([items items] [size 0])
    (if (mpair? items) (loop (mcdr items) (+ size 1)) size)))

(define-inline (mlist-tail items count)
  (%expect-natural 'mlist-tail count)
  (let loop ([items items] [count count])
    (if (> count 0) (loop (mcdr items) (- count 1)) items)))

(define-inline (mlist-ref items index) (mcar (mlist-tail items index)))

(define-inline (mappend . lists)
  (reduce-right (λ (items tail) (%onto-mlist (%mlist-items 'mappend items) tail)) '() lists))

(define-inline (mappend! . lists)
  (reduce-right (λ (items tail)
                  (cond
                    [(null? items) tail]
                    [(null? tail) items]
                    [else (let loop ([last items])
                            (if (null? (mcdr last)) (set-mcdr! last tail) (loop (mcdr last))))
                          items]))
                '()
                lists))

(define-inline (mreverse items) (list->mlist (reverse (%mlist-items 'mreverse items))))

(define-inline (mreverse! items)
  (let loop ([items items] [done '()])
    (if (null? items)
        done
        (let ([rest (mcdr items)])
          (set-mcdr! items done)
          (loop rest items)))))

;; `f` may change the pairs that are still to come.
(define-inline mmap
  (case-lambda
    [(f items) (let loop ([items items]) (if (null? items) '() (mcons (f (mcar items)) (loop (mcdr items)))))]
    [(f first . others)
     (let loop ([first first] [others others])
       (if (null? first) '() (mcons (apply f (mcar first) (map mcar others)) (loop (mcdr first) (map mcdr others)))))]))

(define-inline mfor-each
  (case-lambda
    [(f items) (let loop ([items items]) (unless (null? items) (f (mcar items)) (loop (mcdr items))))]
    [(f first . others)
     (let loop ([first first] [others others])
       (unless (null? first)
         (apply f (mcar first) (map mcar others))
         (loop (mcdr first) (map mcdr others))))]))

(define-syntax-rule (%first-mutable-tail (item items) found?)
  (let loop ([rest items])
    (and (not (null? rest)) (if (let ([item (mcar rest)]) found?) rest (loop (mcdr rest))))))

(define-inline (mmemq wanted items) (%first-mutable-tail (item items) (eq? wanted item)))
(define-inline (mmemv wanted items) (%first-mutable-tail (item items) (eqv? wanted item)))
(define-inline (mmember wanted items) (%first-mutable-tail (item items) (equal? wanted item)))

(define-inline (%mutable-entry same? wanted entries)
  (let ([tail (%first-mutable-tail (entry entries) (same? wanted (mcar entry)))])
    (and tail (mcar tail))))

(define-inline (massq wanted entries) (%mutable-entry eq? wanted entries))
(define-inline (massv wanted entries) (%mutable-entry eqv? wanted entries))
(define-inline (massoc wanted entries) (%mutable-entry equal? wanted entries))

(define-inline (mlistof element?)
  (λ (value) (and (mlist? value) (andmap element? (mlist->list value)) #t)))
