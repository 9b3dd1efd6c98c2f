! The twin of inner_product.pli.
program inner_product
  implicit none
  real(8), save :: a(200, 200), b(200, 200), c(200, 200)
  integer :: i, j, k, round
  real(8) :: total
  do i = 1, 200
    do j = 1, 200
      a(j, i) = mod(i + j, 7)
      b(j, i) = mod(i * j, 5)
    end do
  end do
  total = 0
  do round = 1, 150
    do i = 1, 200
      do j = 1, 200
        c(j, i) = 0
        do k = 1, 200
          c(j, i) = c(j, i) + a(k, i) * b(j, k)
        end do
      end do
    end do
    total = total + c(200 - round, round)
    a(1, round + 1) = a(1, round + 1) + 1
  end do
  print '(f12.1)', total
end program
